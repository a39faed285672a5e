#include "launcher/inspect/report/report.hpp"

#include <fmt/format.h>

#include "common/explain/absences.hpp"
#include "common/explain/day_figures.hpp"
#include "common/explain/notes.hpp"
#include "common/explain/phrases.hpp"
#include "common/explain/quality_text.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/formats/schedules/series_summary.hpp"
#include "common/model/metrics.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/cycle.hpp"
#include "common/time/series_text.hpp"
#include "launcher/inspect/explain/narrator.hpp"
#include "launcher/inspect/report/assets.hpp"
#include "launcher/inspect/report/replay.hpp"

// page/types.d.ts describes the data.
namespace almanac {
namespace {

constexpr std::size_t kMostExplained = 2000;
constexpr std::size_t kStartsExplained = 3;

void write_meeting_data(JsonWriter& json, const Instance& instance, MeetingId id, const Placement& placement,
                        const std::string& why) {
  const Meeting& meeting = instance.meetings[id];
  json.begin_object().field("id", meeting.id).field("length", meeting.length).field("start", placement.start);
  json.field("minutes", meeting.minutes).field("title", meeting.name());
  json.field("room", placement.room ? std::optional(placement.room->value) : std::nullopt);
  json.key("rooms").list(placement.all_rooms(), [&](RoomId room) { json.value(room.value); });
  json.field("location", instance.locations[meeting.location])
      .field("pinned", meeting.pinned && meeting.held_back.empty());
  json.field("begun", meeting.begun && meeting.held_back.empty())
      .field("held", meeting.held.has_value())
      .field("waits", meeting.waits_for.has_value());
  json.field("reason", meeting.waits_for && !meeting.held
                           ? text_of(waiting_for(instance.calendar, *meeting.waits_for), instance.calendar)
                           : placement.reason);
  json.field("why", why).field("after", meeting.after);
  json.field("due", placement.is_due).field("series", meeting.series ? meeting.series->id : "");
  std::vector<const Attendee*> shown;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.pools == 0 || placement.includes(attendee.person)) shown.push_back(&attendee);
  }
  json.field("pools", pools_text(instance, meeting)).key("attendees").list(shown, [&](const Attendee* one) {
    const Attendee& attendee = *one;
    const Preference value = placement.includes(attendee.person) ? value_at(attendee.offers, *placement.start) : 0;
    json.begin_list().value(attendee.person.value).verbatim(fmt::format("{:.3g}", to_real(value)));
    json.value(attendee.pools != 0 ? 2 : static_cast<int>(attendee.optional));
    const Preference best = attendee.offers.empty() ? 0 : std::ranges::max(attendee.offers, {}, &Offer::value).value;
    json.value(value == 0 ? 0 : std::lround(100 * to_real(value) / to_real(best))).end_list();
  });
  json.end_object();
}

void write_clock_data(JsonWriter& json, const Calendar& own, Seconds midnight) {
  json.field("zone", own.dates->zone).key("shifts").list(own.dates->offsets, [&](const Dates::Offset& offset) {
    json.tuple(offset.from, own.dates->origin + offset.seconds - midnight);
  });
}

void write_person_data(JsonWriter& json, const Person& person, const DayFigures& figures, const Calendar& calendar) {
  json.field("visitor", person.is_visitor || person.days.comfort.wait > 0).key("figures");
  json.tuple(figures.meetings, figures.booked, figures.longest_day.slots, figures.longest_run.slots,
             figures.longest_wait.slots, figures.lunches_lost, figures.avoided);
  if (!calendar.dates || person.offsets.empty()) return;
  write_clock_data(json.key("clock").begin_object(), calendar_for(person, calendar),
                   floor_to(calendar.wall_clock(0), kDay));
  json.end_object();
}

void write_figures_data(JsonWriter& json, const Schedule& schedule, std::span<const Highlight> highlights) {
  json.key("highlights").list(highlights, [&](const Highlight& highlight) {
    json.tuple(highlight.topic, highlight.figure, highlight.who);
  });
  json.field("discomfort", schedule.discomfort).key("quality");
  if (const std::optional<Quality> quality = quality_of(schedule)) {
    json.tuple(quality->reached, quality->bound, quality->text);
  } else {
    json.value(std::nullopt);
  }
}

void write_dates_data(JsonWriter& json, const Calendar& calendar, const PlanFacts& plan) {
  if (!calendar.dates) {
    json.value(std::nullopt);
    return;
  }
  const Seconds midnight = floor_to(calendar.wall_clock(0), kDay);
  const Seconds last = calendar.wall_clock_at(plan.period(calendar).ends - 1);
  json.begin_object().field("firstDay", midnight / kDay).field("days", (last - midnight) / kDay + 1);
  write_clock_data(json, calendar, midnight);
  json.end_object();
}

// `reasons` are by series: why it has no other standing time.
void write_series_data(JsonWriter& json, const Timetable& timetable, std::map<std::string, std::string>& reasons) {
  json.list(summarise_series(timetable), [&](const SeriesSummary& series) {
    json.begin_object().field("id", series.id).field("usual", series.usual - timetable.entries.data());
    json.field("when",
               series.span.empty() ? series.days : fmt::format("{} {}; {}", series.days, series.times, series.span));
    json.field("days", series.days).field("why", reasons[series.id]).key("exceptions");
    json.list(series.exceptions, [&](const SeriesSummary::Exception& one) {
      const Recurrence& own = *one.occurrence->meeting.series;
      const Slot standing = slot_at_wall_clock(timetable.calendar.in_zone(own.repeat.zone),
                                               own.standing ? own.standing_wall_clock() : *own.period * kDay);
      json.tuple(one.date, one.what, one.occurrence - timetable.entries.data(), standing);
    });
    json.end_object();
  });
}

// The schedule's changes leave out those that the plan itself made to who is asked, but a reader's sheet needs them.
std::vector<Change> with_changes_of_people(const Schedule& schedule, const std::map<InviteKey, const Invite*>& sent) {
  std::vector<Change> changes = schedule.changes;
  std::set<std::string> listed_ids;
  for (const Change& change : changes) listed_ids.insert(change.id);
  const auto only_in = [](const Invite& one, const Invite& other) {
    std::vector<std::string> names = one.attendees;
    std::erase_if(names, [&](const std::string& name) { return is_in(name, other.attendees); });
    return listed(names);
  };
  for (const Invite& invite : schedule.invites) {
    const auto old = sent.find(invite_key(invite));
    if (old == sent.end() || old->second->attendees.empty() || invite.cancelled || listed_ids.contains(invite.id))
      continue;
    if (const std::string names = only_in(*old->second, invite); !names.empty())
      changes.push_back({invite.id, "dropped", names, "", "they are no longer asked"});
    if (const std::string names = only_in(invite, *old->second); !names.empty())
      changes.push_back({invite.id, "joined", "", names, "they are asked now"});
  }
  return changes;
}

// With who had each meeting before and under which title, and who has it now.
void write_changes_data(JsonWriter& json, const Instance& instance, const Schedule& schedule) {
  std::map<std::string, std::size_t> owners;
  for (const Person& person : instance.people) owners.emplace(person.id, owners.size());
  for (const Room& room : instance.rooms) owners.emplace(room.id, owners.size());
  std::map<std::string, const Invite*> invites;
  for (const Invite& invite : schedule.invites) invites[invite.id] = &invite;
  std::map<InviteKey, const Invite*> sent;
  for (const Invite& invite : instance.sent()) sent[invite_key(invite)] = &invite;
  const auto write_owners = [&](const char* key, const Invite* invite) {
    std::vector<std::string> names =
        invite == nullptr || invite->cancelled ? std::vector<std::string>() : invite->attendees;
    std::erase_if(names, [&](const std::string& name) { return !owners.contains(name); });
    json.key(key).list(names, [&](const std::string& name) { json.value(owners[name]); });
  };
  json.list(with_changes_of_people(schedule, sent), [&](const Change& change) {
    json.begin_object().field("id", change.id).field("change", change.kind).field("from", change.from);
    json.field("to", change.to).field("why", change.why);
    if (const Invite* invite = invites[change.id]) {
      json.field("title", invite->title).field("when", time_in_words(instance.calendar, invite->time.begins));
      const Invite* old = sent[invite_key(*invite)];
      json.field("oldTitle", (old == nullptr ? invite : old)->title);
      write_owners("had", old);
      write_owners("has", invite);
    }
    json.end_object();
  });
}

// Writes the meetings, each with its reasons, and then the series with theirs.
void write_meetings_data(JsonWriter& json, const Instance& instance, const Schedule& schedule, ReportDetail detail) {
  const Narrator narrator(instance, schedule,
                          detail == ReportDetail::shareable ? Narrator::View::shareable : Narrator::View::whole);
  const bool is_explained = instance.meetings.size() <= kMostExplained;
  std::map<std::string, std::string> of_series;
  const auto write = [&](MeetingId id) {
    std::string why = narrator.circumstances(id);
    if (is_explained && !narrator.has_its_standing_time(id)) {
      why += narrator.better_starts(id, kStartsExplained, nullptr);
    } else if (is_explained && !of_series.contains(instance.meetings[id].series->id)) {
      of_series[instance.meetings[id].series->id] = narrator.better_starts(id, kStartsExplained, nullptr);
    }
    write_meeting_data(json, instance, id, schedule.meetings[id], why);
  };
  json.field("isExplained", is_explained).key("meetings").list(instance.meetings.ids(), write, 0);
  write_series_data(json.key("series"), timetable_of(instance, schedule.meetings), of_series);
}

void write_absences_data(JsonWriter& json, const Instance& instance, const Schedule& schedule) {
  json.list(absences_in(instance, schedule.meetings), [&](const Absence& absence) {
    json.tuple(absence.meeting.value, absence.person.value, text_of(absence.why, instance.calendar),
               quorum_text(instance.meetings[absence.meeting], schedule.meetings[absence.meeting]));
  });
}

}  // namespace

std::string report_data(const Instance& instance, const Schedule& schedule, Trace& trace, ReportDetail detail) {
  JsonWriter json(JsonWriter::Spacing::compact);
  // As text, since JavaScript's numbers cannot hold every seed.
  json.begin_object().field("strategy", schedule.strategy).field("seed", std::to_string(schedule.seed));
  json.field("welfare", schedule.welfare).field("bound", schedule.upper_bound);
  json.field("gini", unfairness_of(instance, schedule.meetings)).field("rounds", schedule.rounds);
  json.field("messages", schedule.messages).field("cutShort", schedule.cut_short).field("privacy", schedule.privacy);
  json.field("days", instance.calendar.days).field("slotsPerDay", instance.calendar.slots_per_day);
  const bool shareable = detail == ReportDetail::shareable;
  const auto owner = [&](const std::string& id, const std::vector<Slot>& busy, const std::vector<Slot>& off_hours) {
    json.begin_object().field("id", id);
    shareable ? json.key("busy").tuple().key("off").tuple() : json.field("busy", busy).field("off", off_hours);
  };
  const IdVector<PersonId, DayFigures> figures = day_figures_of(instance, schedule.meetings);
  write_figures_data(json.field("name", instance.plan.name), schedule, highlights_of(instance, figures));
  json.key("people").list(instance.people.ids(), [&](PersonId id) {
    const Person& person = instance.people[id];
    owner(person.id, person.busy, person.off_hours);
    write_person_data(json, person, figures[id], instance.calendar);
    json.end_object();
  });
  json.key("rooms").list(instance.rooms, [&](const Room& room) {
    owner(room.id, room.busy, {});
    json.end_object();
  });
  write_dates_data(json.key("dates"), instance.calendar, instance.plan);
  write_changes_data(json.field("revision", schedule.revision).key("changes"), instance, schedule);
  write_progress(json.key("progress"), schedule.progress);
  write_meetings_data(json, instance, schedule, detail);
  write_absences_data(json.key("absences"), instance, schedule);
  json.key("orders").list(instance.orders,
                          [&](const Order& order) { json.tuple(order.earlier.value, order.later.value); });
  write_replay(json.key("replay"), trace, !shareable);
  return json.end_object().take();
}

std::string report_html(const Instance& instance, const Schedule& schedule, Trace& trace, ReportDetail detail) {
  return report_page(report_data(instance, schedule, trace, detail));
}

std::string report_page(const std::string& data) {
  std::string html;
  std::string_view rest = assets::kPage;
  const auto fill = [&](std::string_view mark, std::string_view content) {
    const std::size_t at = rest.find(mark);
    html.append(rest.substr(0, at)).append(content);
    rest.remove_prefix(at + mark.size());
  };
  fill("/* STYLE */", assets::kStyle);
  // Within a script element, only `<` can end the text or start a comment.
  fill("/* DATA */", replaced(data, "<", "\\u003c"));
  fill("/* SCRIPT */", assets::kScript);
  return html.append(rest);
}

}  // namespace almanac
