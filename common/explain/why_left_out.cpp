#include "common/explain/why.hpp"

#include <set>
#include <tuple>

#include "common/explain/missed_hours.hpp"
#include "common/explain/phrases.hpp"
#include "common/problem/panels.hpp"
#include "common/problem/rules/discomfort.hpp"
#include "common/problem/rules/rules_of.hpp"
#include "common/support/lists.hpp"
#include "common/time/cycle.hpp"
#include "common/time/spacing.hpp"

namespace almanac {
namespace {

using Kind = Obstacles::Clash::Kind;
using Rivals = std::map<std::pair<Kind, MeetingId>, std::vector<std::string>>;

// The meetings in the way of a candidate, each with the people or the room that it has.
Rivals rivals_at(const Instance& instance, const Agendas& agendas, MeetingId id, const Candidate& candidate) {
  const Meeting& meeting = instance.meetings[id];
  Rivals rivals;
  const auto note = [&](const Obstacles& obstacles, const std::string& owner) {
    for (const Obstacles::Clash& clash : obstacles.clashes)
      rivals[{clash.kind, MeetingId(clash.meeting)}].push_back(owner);
  };
  for (const Attendee& attendee : meeting.attendees) {
    if (!attendee.optional) note(agendas.obstacles(id, attendee, candidate.start), instance.people[attendee.person].id);
  }
  if (!can_fill_pools(meeting,
                      [&](const Attendee& member) { return agendas.obstacles(id, member, candidate.start).none(); })) {
    for (const Attendee& attendee : meeting.attendees) {
      if (seats_in(meeting.seats, attendee.pools) > 0)
        note(agendas.obstacles(id, attendee, candidate.start), instance.people[attendee.person].id);
    }
  }
  if (candidate.room != kNoRoom)
    note(agendas.obstacles(id, room_of(meeting, candidate), candidate.start, 0),
         instance.rooms[room_of(meeting, candidate)].id);
  for (const std::vector<RoomId>& rooms : meeting.further_rooms) {
    const auto obstacles_in = [&](RoomId room) { return agendas.obstacles(id, room, candidate.start, 0); };
    if (std::ranges::any_of(rooms, &Obstacles::none, obstacles_in)) continue;
    for (const RoomId room : rooms) note(obstacles_in(room), instance.rooms[room].id);
  }
  return rivals;
}

Reason clash_with(const std::string& rival, Kind kind, const std::vector<std::string>& owners) {
  switch (kind) {
    case Kind::overlap:
      return because(Why::rival_has, rival, owners);
    case Kind::travel:
      return because(Why::rival_leaves_no_travel, rival, owners);
    case Kind::buffer:
      return because(Why::rival_within_buffer, rival, owners);
    case Kind::chosen_twice:
      return because(Why::rival_has_chosen, rival, owners);
    default:
      return because(Why::rival_fills_day, rival, key_of_limit(kind), owners);
  }
}

std::vector<Reason> clashes_with(const Instance& instance, const Meeting& meeting, const Rivals& rivals) {
  std::vector<Reason> clashes;
  for (const auto& [rival, owners] : rivals)
    clashes.push_back(clash_with(instance.meetings[rival.second].id, rival.first, owners));
  const auto has_a_room = [&](const auto& rival) {
    return is_in(rival.second.back(), meeting.rooms, [&](RoomId room) { return instance.rooms[room].id; });
  };
  if (meeting.rooms.size() > 1 && std::ranges::any_of(rivals, has_a_room)) clashes.push_back({Why::no_other_room});
  std::set<MeetingId> firm;
  for (const auto& rival : rivals) {
    if (instance.previous && instance.meetings[rival.first.second].moves == Moves::never)
      firm.insert(rival.first.second);
  }
  for (const MeetingId id : firm) clashes.push_back(because(Why::rival_never_moves, instance.meetings[id].id));
  return clashes;
}

Utility gain_at(const Instance& instance, const Agendas& agendas, MeetingId id, const Candidate& candidate) {
  const Meeting& meeting = instance.meetings[id];
  Utility gain = candidate.assured + instance.bonus_of(meeting);
  for (const Attendee& attendee : meeting.attendees)
    gain -= attendee.optional
                ? 0
                : added_discomfort(agendas.of(attendee.person), meeting.span_at(candidate.start), id.value);
  return gain;
}

// Takes out the candidates that break an order, and says why if none is left.
Reason why_out_of_order(const WholeSchedule& schedule, MeetingId id, std::vector<Candidate>& candidates) {
  const Instance& instance = schedule.instance;
  std::set<OrderId> broken;
  std::erase_if(candidates, [&](const Candidate& candidate) {
    const std::vector<OrderId> here = schedule.orders.broken_by(id, candidate.start, schedule.placements);
    if (!here.empty()) broken.insert(here.front());
    return !here.empty();
  });
  if (!candidates.empty()) return {};
  std::vector<Reason> orders;
  for (const OrderId number : broken) {
    const Order& order = instance.orders[number];
    orders.push_back(because(Why::begins_on, order_of(instance, order, id),
                             Reason::Start{*schedule.placements[order.other_than(id)].start}));
  }
  return because(instance.meetings[id].pinned ? Why::pin_breaks_order : Why::no_start_in_order, orders);
}

// When an occurrence of a series that goes on is due, if the plan's dates do not reach its standing time yet.
std::optional<Seconds> day_beyond_the_plan(const Instance& instance, const Meeting& meeting,
                                           const Placement& placement) {
  if (!meeting.goes_on_until || !placement.standing || meeting.held || meeting.waits_for) return std::nullopt;
  const Calendar calendar = instance.calendar.in_zone(meeting.series->repeat.zone);
  Recurrence series = *meeting.series;
  series.standing = Cycle(calendar, series.repeat).time_at(*placement.standing);
  const Seconds ends = instance.plan.period(calendar).ends;
  const Seconds midnight = floor_to(series.standing_wall_clock(), kDay) - (calendar.wall_clock_at(ends) - ends);
  // On another clock, the plan may end in the middle of that day.
  const Seconds due = series.repeat.zone.empty() ? midnight + kHour : midnight + series.standing->clock;
  return due >= ends && midnight < *meeting.goes_on_until ? std::optional(midnight) : std::nullopt;
}

// The starts that the spacing of its series leaves to an occurrence that has a standing time.
SlotRange reach_of(const WholeSchedule& schedule, MeetingId id) {
  const Instance& instance = schedule.instance;
  const Meeting& meeting = instance.meetings[id];
  const auto start_of = [&](std::size_t position) {
    const bool is_of_its_series =
        position < instance.meetings.size() && instance.meetings[MeetingId(position)].uid == meeting.uid;
    return is_of_its_series ? schedule.placements[MeetingId(position)].start : std::nullopt;
  };
  const Neighbours neighbours{*meeting.series->period, *schedule.placements[id].standing,
                              start_of(std::size_t{id.value} - 1), start_of(id.value + 1)};
  return reach_of_occurrence(instance.calendar, meeting.series->repeat, neighbours, meeting.skips_if_missed);
}

// No reason unless the occurrence could be held, but only at starts that its series does not allow.
Reason why_not_made_up(const WholeSchedule& schedule, MeetingId id) {
  const Instance& instance = schedule.instance;
  const Meeting& meeting = instance.meetings[id];
  const SlotRange reach = reach_of(schedule, id);
  bool has_a_free_start = meeting.skips_if_missed;
  for (const Candidate& candidate : candidates_of(instance, meeting)) {
    if (!rivals_at(instance, schedule.agendas, id, candidate).empty() ||
        !schedule.orders.broken_by(id, candidate.start, schedule.placements).empty())
      continue;
    if (candidate.start >= reach.first && candidate.start < reach.end) return {};
    has_a_free_start = true;
  }
  const Reason why = has_a_free_start ? why_not_at_standing_time(schedule, id) : Reason();
  return why ? because(meeting.skips_if_missed ? Why::is_not_made_up : Why::too_near_its_neighbours, why) : why;
}

// The one required attendee of several whose own calendar rules out an occurrence's standing time.
std::optional<PersonId> sole_absentee(const WholeSchedule& schedule, MeetingId id) {
  const Instance& instance = schedule.instance;
  const Meeting& meeting = instance.meetings[id];
  const Slot start = Cycle(instance.calendar, meeting.series->repeat)
                         .slot_in(*meeting.series->period, *schedule.placements[id].standing);
  std::vector<PersonId> unable;
  for (const Attendee& attendee : meeting.attendees) {
    if (!attendee.optional && open_value(instance, meeting, attendee, start) == 0) unable.push_back(attendee.person);
  }
  if (unable.size() != 1 || meeting.headcount() < 3) return std::nullopt;
  const Person& person = instance.people[unable.front()];
  return person.is_visitor || person.id == meeting.owner ? std::nullopt : std::optional(unable.front());
}

Reason why_not_for_everyone(const WholeSchedule& schedule, MeetingId id, Overloads* overloads) {
  const Instance& instance = schedule.instance;
  const Meeting& meeting = instance.meetings[id];
  std::vector<Candidate> candidates = candidates_of(instance, meeting);
  if (candidates.empty()) {
    if (const auto day = day_beyond_the_plan(instance, meeting, schedule.placements[id]))
      return waiting_for(instance.calendar, *day);
    const Reason why = why_no_start(instance, meeting);
    return meeting.past_order.empty() ? why : because(Why::after_the_past, meeting.past_order, why);
  }
  if (const std::optional<MeetingId> earlier = schedule.orders.awaited_by(id, schedule.placements))
    return because(Why::follows_one_left_out, instance.meetings[*earlier].id);
  if (Reason why = why_out_of_order(schedule, id, candidates)) return why;
  Rivals fewest;
  Slot nearest = 0;
  bool is_too_dear = false;
  // A rule is more to the point than a meeting that is simply there.
  const auto distance = [](const Rivals& rivals) {
    return std::pair(rivals.size(), rivals.begin()->first.first == Kind::overlap);
  };
  for (const Candidate& candidate : candidates) {
    Rivals rivals = rivals_at(instance, schedule.agendas, id, candidate);
    if (rivals.empty() && gain_at(instance, schedule.agendas, id, candidate) >= 0)
      return because(Why::free_start_missed, Reason::Start{candidate.start});
    is_too_dear = is_too_dear || rivals.empty();
    if (!rivals.empty() && (fewest.empty() || distance(rivals) < distance(fewest)))
      std::tie(fewest, nearest) = std::pair(std::move(rivals), candidate.start);
  }
  if (is_too_dear) return {Why::too_dear};
  const std::vector<Reason> clashes = clashes_with(instance, meeting, fewest);
  if (meeting.pinned) {
    const bool against_a_pin = std::ranges::any_of(
        fewest, [&](const auto& rival) { return instance.meetings[rival.first.second].pinned.has_value(); });
    return because(against_a_pin ? Why::pins_clash : Why::pin_clashes, Reason::Start{nearest}, clashes);
  }
  std::vector<PersonId> people;
  for (const Attendee& attendee : meeting.attendees) {
    if (!attendee.optional) people.push_back(attendee.person);
  }
  return because(Why::every_start_clashes, meeting.after.empty() ? Why::none : Why::and_its_order,
                 Reason::Start{nearest}, clashes, finer_slot_hint(instance, meeting, people),
                 overloads == nullptr ? Reason() : overloads->proof_for(id));
}

}  // namespace

Reason why_left_out(const WholeSchedule& schedule, MeetingId id, Overloads* overloads) {
  const Meeting& meeting = schedule.instance.meetings[id];
  if (!meeting.held && !meeting.ruled_out.empty()) return because(Why::ruled_out, meeting.ruled_out);
  if (!meeting.held && !meeting.held_back.empty()) return because(Why::held_back, meeting.held_back);
  const bool has_a_standing_time = schedule.placements[id].standing && !meeting.held && !meeting.pinned &&
                                   !schedule.orders.awaited_by(id, schedule.placements);
  const std::vector<PersonId> inherited = chosen_elsewhere(schedule.instance, id, schedule.placements);
  if (!meeting.with_chosen_of.empty() && meeting.headcount() == 0 && !meeting.held && !meeting.is_outside_the_plan())
    return {Why::nobody_was_chosen};
  Reason why = why_not_for_everyone(schedule, id, overloads);
  if (why.why == Why::every_start_clashes && !inherited.empty())
    why = because(Why::with_the_chosen, names_of(schedule.instance, inherited), why);
  if (why.why == Why::held || why.why == Why::waits || why.why == Why::lapsed || why.why == Why::follows_one_left_out)
    return why;
  if (Reason spacing = has_a_standing_time ? why_not_made_up(schedule, id) : Reason()) why = std::move(spacing);

  const int headcount = meeting.headcount();
  const bool is_about_people = why.why == Why::never_free || why.why == Why::never_free_together ||
                               why.why == Why::away_throughout || why.why == Why::not_all_work;
  if (most_absentees(meeting) > 0)
    return is_about_people ? because(Why::below_quorum, meeting.quorum.out_of(headcount), why) : why;
  const std::optional<PersonId> absentee =
      has_a_standing_time && meeting.quorum == Quorum() ? sole_absentee(schedule, id) : std::nullopt;
  if (!absentee) return why;
  return because(Why::quorum_would_help, why, headcount > Quorum::kLargestIntimateMeeting ? "most" : "2",
                 schedule.instance.people[*absentee].id);
}

Reason reason_for(Dropout dropout) {
  constexpr std::array kByDropout{Why::no_free_start,         Why::no_common_start,  Why::party_missing,
                                  Why::event_missing,         Why::earlier_left_out, Why::sealed,
                                  Why::no_start_beside_others};
  return {kByDropout.at(static_cast<std::size_t>(dropout))};
}

}  // namespace almanac
