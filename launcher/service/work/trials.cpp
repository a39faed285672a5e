#include "launcher/service/work/trials.hpp"

#include "common/explain/why.hpp"
#include "common/replan/replan.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/cycle.hpp"
#include "common/time/time_text.hpp"
#include "launcher/engine/solve.hpp"
#include "launcher/service/work/excerpt.hpp"
#include "launcher/service/work/run_archive.hpp"
#include "launcher/service/work/run_result.hpp"

namespace almanac::service {
namespace {

// A preview lets only small meetings make way, so that it never has to lay out a whole company.
constexpr std::size_t kMostPartiesOfAMover = 30;

std::vector<MeetingId> occurrences_of(const Instance& instance, const std::string& id) {
  std::vector<MeetingId> found;
  for (const MeetingId one : instance.meetings.ids()) {
    if (instance.meetings[one].marks.key == id) found.push_back(one);
  }
  return found;
}

PreviewedTime previewed(const BestTime& best, const Instance& instance) {
  PreviewedTime time{best.time, best.room, best.attendees, best.absent};
  time.costs = mapped(best.costs, [&](const Reason& cost) { return text_of(cost, instance.calendar); });
  const auto when = [&](const MeetingChange::Side& side) {
    return side.start ? std::optional(instance.calendar.utc(*side.start)) : std::nullopt;
  };
  for (const MeetingChange& change : best.changes) {
    const auto meeting = std::ranges::find(instance.meetings, change.id, &Meeting::id);
    if (meeting != instance.meetings.end() && change.from.start)
      time.moves.push_back({meeting_id_of(*meeting), when(change.from), when(change.to)});
  }
  return time;
}

Preview preview_in(const Excerpt& excerpt, const std::string& id, const PreviewWish& wish, const Readings& readings,
                   Seconds now) {
  const auto [instance, problem] = excerpt.compile(readings, now);
  std::vector<MeetingId> occurrences = occurrences_of(instance, id);
  std::erase_if(occurrences, [&, &instance = instance](MeetingId one) {
    const std::optional<Recurrence>& series = instance.meetings[one].series;
    return wish.occurrence && (!series || series->repeat.period_of(*wish.occurrence) != series->period);
  });
  if (occurrences.empty() && wish.occurrence)
    throw Rejection(422, "occurrence", "give the `date` of one of its `occurrences`.");
  const Meeting& meeting = instance.meetings[occurrences.at(0)];
  Preview preview;
  for (const BestTime& best : best_times(instance, meeting.series && !wish.occurrence ? meeting.series->id : meeting.id,
                                         wish.count, request_for_run()))
    preview.times.push_back(previewed(best, instance));
  if (!preview.times.empty()) return preview;
  const Revision revision =
      apply(instance, problem, negotiate_in_free_time(problem, request_for_run()), Offers::abridged);
  const auto due =
      std::ranges::find_if(occurrences, [&](MeetingId one) { return revision.schedule.meetings[one].is_due; });
  preview.reason = text_of(revision.reasons[due == occurrences.end() ? occurrences.front() : *due], instance.calendar,
                           marking_namer(instance));
  return preview;
}

std::optional<Slot> pinned_start(const Instance& instance, const Meeting& meeting) {
  if (meeting.begun || meeting.held) return std::nullopt;
  if (meeting.pinned || !meeting.series || !meeting.series->standing || !meeting.ruled_out.empty())
    return meeting.pinned;
  const Cycle cycle(instance.calendar, meeting.series->repeat);
  const Slot start = cycle.slot_in(*meeting.series->period, cycle.position_of(*meeting.series->standing));
  const Interval dates = dates_of(instance, meeting);
  return instance.calendar.holds(start, meeting.length) && instance.calendar.utc(start) >= dates.begins &&
                 instance.calendar.utc(start) < dates.ends
             ? std::optional(start)
             : std::nullopt;
}

// What a pin there would take from other meetings: people, a room, or their place in an order.
std::vector<Reason> claims_on_others(const WholeSchedule& schedule, MeetingId id, Slot start,
                                     const std::function<bool(MeetingId)>& may_yield) {
  const Instance& instance = schedule.instance;
  const Meeting& meeting = instance.meetings[id];
  const auto rival_of = [&](const Attendee& one) -> std::optional<MeetingId> {
    for (const Obstacles::Clash& clash : schedule.agendas.obstacles(id, one, start).clashes) {
      if (!may_yield(MeetingId(clash.meeting))) return MeetingId(clash.meeting);
    }
    return std::nullopt;
  };
  std::vector<Reason> claims;
  for (const Attendee& one : meeting.attendees) {
    if (const std::optional<MeetingId> rival = one.optional ? std::nullopt : rival_of(one))
      claims.push_back(because(Why::rival_has, instance.meetings[*rival].id, instance.people[one.person].id));
  }
  if (!can_fill_pools(meeting, [&](const Attendee& one) { return !rival_of(one); }))
    claims.push_back({Why::too_few_to_choose});
  const auto is_free = [&](RoomId room) {
    return schedule.agendas.obstacles(id, room, start, meeting.headcount()).none();
  };
  if (!meeting.rooms.empty() && std::ranges::none_of(meeting.rooms, is_free)) claims.push_back({Why::no_room_then});
  for (const OrderId order : schedule.orders.broken_by(id, start, schedule.placements)) {
    if (const MeetingId other = instance.orders[order].other_than(id); !may_yield(other))
      claims.push_back(because(instance.orders[order].later == id ? Why::must_follow : Why::must_precede, "",
                               instance.meetings[other].id));
  }
  return claims;
}

}  // namespace

Preview preview_of(const Snapshot& snapshot, const std::string& id, const PreviewWish& wish, const Readings& readings,
                   Seconds now) {
  const Excerpt alone(snapshot, {id});
  Preview preview = preview_in(alone, id, wish, readings, now);
  const auto lacks_someone = [&](const std::string& name) {
    return !is_in(name, snapshot.meeting(id)->row->request.optional);
  };
  const bool suits_all = !preview.times.empty() && std::ranges::none_of(preview.times.front().absent, lacks_someone);
  if (suits_all || alone.parties().size() > kMostPartiesOfAMover) return preview;
  MeetingIds with_movers{id};
  for (const std::string& name : alone.parties()) {
    for (const std::string& uid : snapshot.record.uids_of(name)) {
      const MeetingCase* other = snapshot.meeting(snapshot.record.dossier(uid)->meeting);
      if (other != nullptr && other->is_planned() && other->row->people.size() <= kMostPartiesOfAMover)
        with_movers.insert(other->row->entity.id);
    }
  }
  return preview_in({snapshot, std::move(with_movers)}, id, wish, readings, now);
}

std::vector<std::string> obstacles_at(const Snapshot& snapshot, const std::string& id, Seconds time,
                                      const Readings& readings, Seconds now) {
  const auto [instance, problem] = Excerpt(snapshot, {id}).compile(readings, now);
  const Calendar& calendar = instance.calendar;
  const std::vector<MeetingId> occurrences = occurrences_of(instance, id);
  const Slot start = calendar.touched_by({time, time}).first;
  if (time < calendar.utc(0) || !calendar.holds(start, instance.meetings[occurrences.at(0)].length) ||
      time >= instance.plan.period(calendar).ends)
    return {"that is outside the dates that are planned"};
  if (calendar.utc(start) != time)
    return {text_of(because(Why::is_between_slots, calendar.duration(1) / kMinute), calendar)};
  const auto occurrence = std::ranges::find_if(occurrences, [&, &instance = instance](MeetingId one) {
    const std::optional<Recurrence>& series = instance.meetings[one].series;
    return !series ||
           series->repeat.period_of(day_of(calendar.in_zone(series->repeat.zone).wall_clock(start))) == series->period;
  });
  if (occurrence == occurrences.end()) return {"the series does not meet on that day"};
  const Placements places = outset_of(problem).kept;
  const MeetingNamer namer = marking_namer(instance);
  return mapped(why_not_at({instance, problem, places}, *occurrence, start),
                [&](const Reason& reason) { return text_of(reason, calendar, namer); });
}

bool needs_its_pins_checked(const Caller& caller, const MeetingDraft& draft) {
  constexpr std::array kHarmless{"title",   "notes",  "link",  "private", "owner",
                                 "prefers", "avoids", "moves", "priority"};
  return !caller.is_administrator && (draft.entity.keys.contains("pinned") || draft.entity.keys.contains("except")) &&
         std::ranges::any_of(draft.changed, [&](const std::string& key) { return !is_in(key, kHarmless); });
}

void check_pins(const Snapshot& snapshot, const Caller& caller, const MeetingDraft& draft, const Readings& readings,
                Seconds now) {
  const Snapshot next = with_draft(snapshot, draft);
  const std::string& id = draft.entity.id;
  const Compiled compiled = Excerpt(next, {id}).compile(readings, now);
  const Instance& instance = compiled.instance;
  const Placements places = outset_of(compiled.problem).kept;
  const WholeSchedule schedule(instance, compiled.problem, places);
  const auto may_yield = [&](MeetingId rival) {
    const MeetingCase* other = next.meeting(meeting_id_of(instance.meetings[rival]));
    return other == nullptr || other->row->entity.id == id || other->row->is_cancelled() ||
           may_pin_over(caller, *other->row);
  };
  const bool only_pins_change =
      std::ranges::all_of(draft.changed, [](const std::string& key) { return key == "pinned" || key == "except"; });
  for (const MeetingId one : occurrences_of(instance, id)) {
    const Meeting& meeting = instance.meetings[one];
    const std::optional<Slot> start = pinned_start(instance, meeting);
    if (!start || (only_pins_change && places[one].start == start)) continue;
    const std::string key = meeting.series && meeting.pinned ? "except" : "pinned";
    const auto words = [&](const std::vector<Reason>& reasons) {
      const auto text = [&](const Reason& reason) {
        return reason_for(caller, next, text_of(reason, instance.calendar, marking_namer(instance)));
      };
      return fmt::format("on {}, {}.", almanac::moment_text(instance.calendar, *start),
                         listed(mapped(reasons, text), 3));
    };
    if (const std::vector<Reason> claims = claims_on_others(schedule, one, *start, may_yield); !claims.empty())
      throw Rejection(403, key,
                      words(claims) +
                          " Only an administrator pins a meeting over other people's. Choose another time, or leave "
                          "the choice to almanac.");
    std::vector<Reason> obstacles = meeting.pinned && compiled.problem.previous_start(one)
                                        ? why_not_at(schedule, one, *start)
                                        : std::vector<Reason>();
    const auto can_come = [&](const Attendee& attendee) {
      return !schedule.agendas.obstacles(one, attendee, *start).closed();
    };
    if (!obstacles.empty() && !has_quorum(meeting, can_come))
      throw Rejection(422, key, words(obstacles) + " It keeps its time. Choose another.");
  }
}

}  // namespace almanac::service
