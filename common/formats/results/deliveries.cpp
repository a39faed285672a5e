#include "common/formats/results/deliveries.hpp"

#include <algorithm>
#include <climits>

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/support/limits.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

constexpr int kDeliveriesVersion = 1;

// The days on which that reader is sure not to have the series. An occurrence with a longer period than a day may move
// to another day of it, unless it goes ahead without them.
std::vector<Interval> days_off_of(const Meeting& series, const Instance& instance, const Attendee* reader) {
  std::vector<Interval> days;
  for (const Attendee& attendee : series.attendees) {
    const bool is_excused = most_absentees(series) > 0 && is_dispensable(attendee);
    const bool stays_on_its_day = series.series->repeat.unit == Repeat::Unit::day || series.skips_if_missed;
    if (is_excused ? &attendee == reader : !attendee.optional && stays_on_its_day)
      std::ranges::copy(instance.people[attendee.person].later_days_off, std::back_inserter(days));
  }
  return merged(std::move(days));
}

void note_open_series(const Meeting& meeting, const Instance& instance, Deliveries& all) {
  const auto note = [&](Recipient& recipient, const Attendee* attendee) {
    if (recipient.way != Delivery::mail) return;
    const Seconds leaves = attendee == nullptr ? kEndOfTime : instance.people[attendee->person].dates.ends;
    recipient.open_series[meeting.uid] = {std::min(*meeting.goes_on_until, leaves),
                                          days_off_of(meeting, instance, attendee), !meeting.held_back.empty()};
  };
  // Whose turn it will be is not known yet.
  const bool changes_people = meeting.takes_turns || !meeting.with_chosen_of.empty();
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.pools == 0 || !changes_people) note(all.recipients[attendee.person.value], &attendee);
  }
  for (const RoomId room : possible_rooms(meeting)) note(all.recipients[instance.people.size() + room.value], nullptr);
}

std::vector<Interval> read_intervals(const JsonField& list) {
  std::vector<Interval> intervals;
  list.for_each([&](const JsonField& one) {
    intervals.push_back({read_utc(one.get("from")), read_utc(one.get("to"))});
  });
  return intervals;
}

void write_intervals(JsonWriter& json, const std::vector<Interval>& intervals) {
  json.list(intervals, [&](const Interval& one) {
    json.begin_object().field("from", utc_text(one.begins)).field("to", utc_text(one.ends)).end_object();
  });
}

OpenSeries read_open_series(const JsonField& object) {
  const auto held_back = object.find("held_back");
  return {read_utc(object.get("until")), read_intervals(object.get("days_off")), held_back && held_back->boolean()};
}

void write_open_series(JsonWriter& json, const std::string& uid, const OpenSeries& series) {
  json.begin_object().field("uid", uid).field("until", utc_text(series.until));
  write_intervals(json.key("days_off"), series.days_off);
  if (series.is_held_back) json.field("held_back", true);
  json.end_object();
}

}  // namespace

Deliveries Deliveries::of(const Instance& instance) {
  Deliveries all{instance.plan.organizer, instance.mail_server};
  const auto add = [&](const auto& owner, const std::string& email, const std::string& zone) {
    Recipient& recipient = all.recipients.emplace_back(Recipient{{owner.id, email}, zone, owner.delivery});
    if (recipient.zone.empty() && instance.calendar.dates) recipient.zone = instance.calendar.dates->zone;
    if (owner.delivery == Delivery::caldav)
      recipient.addresses = owner.calendar_file.value_or(CalendarFile()).addresses;
  };
  for (const Person& person : instance.people) {
    add(person, person.email, person.zone);
    Recipient& recipient = all.recipients.back();
    recipient.notify = person.notify;
    recipient.is_visitor = person.is_visitor && person.delivery == Delivery::summary;
    recipient.hears_of_problems = person.hears_of_problems;
    if (person.notify == Notify::urgent) recipient.workdays = workdays_of(person.days, instance.calendar);
  }
  for (const Room& room : instance.rooms) add(room, room.email, "");
  // The last occurrence says best who will come to later ones. One that has begun says only who was sent it.
  std::map<std::string, const Meeting*> last;
  for (const Meeting& meeting : instance.meetings) {
    if (!meeting.goes_on_until || meeting.waits_for) continue;
    if (!meeting.held_back.empty() && meeting.begun) note_open_series(meeting, instance, all);
    if (!last.contains(meeting.uid) || !meeting.begun) last[meeting.uid] = &meeting;
  }
  for (const auto& [uid, meeting] : last) {
    all.open_uids.insert(uid);
    note_open_series(*meeting, instance, all);
  }
  // Someone who has left gets only what is owed to them, and is given up if they cannot be reached.
  for (std::size_t person = instance.people.size(); person-- > 0;) {
    if (!is_in_the_team(instance, instance.people[PersonId(person)]))
      all.recipients.erase(all.recipients.begin() + static_cast<std::ptrdiff_t>(person));
  }
  all.tells_of_problems = instance.tells_of_problems;
  all.notice = instance.plan.notice;
  return all;
}

bool Deliveries::is_needed() const {
  const bool can_mail = !mail_server.empty();
  return (can_mail && tells_of_problems) || std::ranges::any_of(recipients, [&](const Recipient& one) {
           return one.way != Delivery::file || (can_mail && one.gets_bulletins());
         });
}

std::vector<Interval> workdays_of(const WorkingDays& days, const Calendar& calendar) {
  return mapped(days.workdays, [&](const SlotRange& day) {
    return Interval{calendar.utc(day.first), calendar.utc(day.end)};
  });
}

Recipient read_recipient(const JsonField& object) {
  const auto* way = std::ranges::find(kDeliveryNames, object.get("deliver").string());
  if (way == kDeliveryNames.end()) object.get("deliver").fail("write file, caldav, mail or summary here.");
  Recipient recipient{{object.get("name").name(), object.get("email").string()},
                      object.get("zone").string(),
                      static_cast<Delivery>(way - kDeliveryNames.begin())};
  object.get("addresses").for_each([&](const JsonField& address) { recipient.addresses.push_back(address.string()); });
  if (const auto series = object.find("open_series"))
    series->for_each(
        [&](const JsonField& one) { recipient.open_series[one.get("uid").string()] = read_open_series(one); });
  if (const auto field = object.find("notify")) {
    const auto* notify = std::ranges::find(kNotifyNames, field->string());
    if (notify == kNotifyNames.end()) field->fail("write never, urgent or always here.");
    recipient.notify = static_cast<Notify>(notify - kNotifyNames.begin());
  }
  if (const auto hears = object.find("problems")) recipient.hears_of_problems = hears->boolean();
  if (const auto visitor = object.find("visitor")) recipient.is_visitor = visitor->boolean();
  if (const auto days = object.find("workdays")) recipient.workdays = read_intervals(*days);
  return recipient;
}

void write_recipient(JsonWriter& json, const Recipient& recipient) {
  json.begin_object()
      .field("name", recipient.contact.name)
      .field("email", recipient.contact.email)
      .field("zone", recipient.zone);
  json.field("deliver", kDeliveryNames.at(static_cast<std::size_t>(recipient.way)))
      .field("addresses", recipient.addresses);
  if (recipient.notify != Notify::never)
    json.field("notify", kNotifyNames.at(static_cast<std::size_t>(recipient.notify)));
  if (recipient.hears_of_problems) json.field("problems", true);
  if (recipient.is_visitor) json.field("visitor", true);
  if (!recipient.workdays.empty()) write_intervals(json.key("workdays"), recipient.workdays);
  if (!recipient.open_series.empty())
    json.key("open_series").list(recipient.open_series, [&](const auto& series) {
      write_open_series(json, series.first, series.second);
    });
  json.end_object();
}

Deliveries Deliveries::read(const Path& file) { return parse(read_source(file, limits::kFileBytes)); }

Deliveries Deliveries::parse(SourceText source) { return read(JsonFile(std::move(source), kDeliveriesVersion).root); }

Deliveries Deliveries::read(const JsonField& root) {
  Deliveries all{{root.get("organizer").string(), root.get("organizer_email").string()}, root.get("mail").string()};
  root.get("recipients").for_each([&](const JsonField& item) { all.recipients.push_back(read_recipient(item)); });
  if (const auto notice = root.find("notice_minutes")) all.notice = notice->integer(0, INT_MAX) * kMinute;
  if (const auto tells = root.find("problems")) all.tells_of_problems = tells->boolean();
  if (const auto uids = root.find("open_uids"))
    uids->for_each([&](const JsonField& uid) { all.open_uids.insert(uid.string()); });
  return all;
}

std::string Deliveries::to_json() const {
  JsonWriter json;
  json.begin_object()
      .field("version", kDeliveriesVersion)
      .field("organizer", organizer.name)
      .field("organizer_email", organizer.email);
  json.field_unless_empty("open_uids", std::vector(open_uids.begin(), open_uids.end()));
  if (tells_of_problems) json.field("problems", true);
  if (notice > 0) json.field("notice_minutes", notice / kMinute);
  json.field("mail", mail_server)
      .key("recipients")
      .list(
          recipients, [&](const Recipient& one) { write_recipient(json, one); }, 1);
  return json.end_object().take_line();
}

void Deliveries::set(Recipient recipient) {
  const auto known =
      std::ranges::find(recipients, recipient.contact.name, [](const Recipient& one) { return one.contact.name; });
  if (known == recipients.end()) return recipients.push_back(std::move(recipient));
  recipient.open_series = std::move(known->open_series);
  recipient.hears_of_problems = known->hears_of_problems;
  recipient.is_visitor = known->is_visitor;
  if (recipient.notify == Notify::never && recipient.workdays.empty()) {
    recipient.notify = known->notify;
    recipient.workdays = std::move(known->workdays);
  }
  *known = std::move(recipient);
}

}  // namespace almanac
