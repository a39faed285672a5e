#include "common/explain/why.hpp"

#include <set>

#include "common/explain/missed_hours.hpp"
#include "common/explain/phrases.hpp"
#include "common/problem/panels.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/problem/rules/pools.hpp"
#include "common/record/declines.hpp"
#include "common/record/uids.hpp"
#include "common/support/lists.hpp"
#include "common/time/cycle.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

Reason why_closed_then(const Instance& instance, const Meeting& meeting, std::span<const PersonId> people, Slot start,
                       Why name) {
  if (!instance.calendar.dates) return because(Why::closed_to, name, names_of(instance, people));
  if (const std::vector<std::string> names = who_has_declined(instance, meeting, start); !names.empty())
    return because(Why::declined, names, name);
  const Interval time = meeting.time_at(start, instance.calendar);
  const Interval dates = dates_of(instance, meeting);
  if (time.begins < dates.begins || time.ends > dates.ends)
    return meeting.past_order.empty() ? because(Why::outside_own_dates, name)
                                      : because(Why::stated, meeting.past_order);
  if (meeting.hours && !contains(*meeting.hours, time)) return because(Why::outside_own_hours, name);
  // Within the notice a start is closed to everyone, as soon as it is to one.
  std::vector<PersonId> off;
  std::ranges::copy_if(people, std::back_inserter(off),
                       [&](PersonId person) { return !contains(instance.people[person].hours, time); });
  return why_outside_hours(instance, off.empty() ? people : off, start, name);
}

Obstacles obstacles_in_room(const WholeSchedule& schedule, MeetingId id, const std::string& name, Slot start) {
  const Meeting& meeting = schedule.instance.meetings[id];
  const std::vector<RoomId> rooms = possible_rooms(meeting);
  const auto room = std::ranges::find(rooms, name, [&](RoomId known) { return schedule.instance.rooms[known].id; });
  if (room == rooms.end()) return {.not_offered = true};
  return schedule.agendas.obstacles(id, *room, start, is_in(*room, meeting.rooms) ? meeting.headcount() : 0);
}

// That start, with the room and the chosen people that the meeting has.
Previous::Entry like_its_place(const WholeSchedule& schedule, MeetingId id, Slot start) {
  const Placement& placement = schedule.placements[id];
  Previous::Entry entry{.start = start, .room = placement.room ? schedule.instance.rooms[*placement.room].id : ""};
  for (const RoomId room : placement.further_rooms) entry.further_rooms.push_back(schedule.instance.rooms[room].id);
  for (const Attendee& attendee : schedule.instance.meetings[id].attendees) {
    if (attendee.pools != 0 && placement.includes(attendee.person))
      entry.chosen.push_back(schedule.instance.people[attendee.person].id);
  }
  return entry;
}

// `time` is what to call the place that the meeting does not have. No reason if nothing is in the way.
void note_broken_rules(const Obstacles& obstacles, const std::string& name, std::vector<Reason>& broken) {
  const auto breaks = [&](Obstacles::Clash::Kind kind) {
    return is_in(kind, obstacles.clashes, &Obstacles::Clash::kind);
  };
  if (obstacles.too_near || breaks(Obstacles::Clash::Kind::buffer)) broken.push_back(because(Why::buffer_of, name));
  const auto crowding = std::ranges::find_if(obstacles.clashes, &Obstacles::Clash::is_by_a_limit);
  if (obstacles.day_too_full || crowding != obstacles.clashes.end())
    broken.push_back(because(Why::daily_limit_of,
                             key_of_limit(obstacles.day_too_full ? obstacles.broken_limit : crowding->kind), name));
}

// No reason unless a rule about who is chosen forbids the people that the meeting had.
Reason why_other_people(const WholeSchedule& schedule, MeetingId id, const Previous::Entry& old) {
  const Instance& instance = schedule.instance;
  for (const PersonId person : chosen_elsewhere(instance, id, schedule.placements)) {
    if (!is_in(instance.people[person].id, old.chosen)) return {Why::others_were_chosen};
  }
  for (const Attendee& member : instance.meetings[id].attendees) {
    const std::string& name = instance.people[member.person].id;
    if (member.pools == 0 || !is_in(name, old.chosen)) continue;
    if (seats_in(instance.meetings[id].seats, member.pools) == 0) return {Why::others_were_chosen};
    for (const Obstacles::Clash& clash : schedule.agendas.obstacles(id, member, *old.start).clashes) {
      if (clash.kind == Obstacles::Clash::Kind::chosen_twice)
        return because(Why::would_be_chosen_twice, name, instance.meetings[MeetingId(clash.meeting)].id);
    }
  }
  return {};
}

Reason what_is_in_the_way(const WholeSchedule& schedule, MeetingId id, const Previous::Entry& old, Why time) {
  const Instance& instance = schedule.instance;
  const Meeting& meeting = instance.meetings[id];
  std::vector<std::string> busy;
  std::vector<PersonId> closed;
  std::vector<Reason> ruled_out;
  std::vector<std::string> unwarned;
  std::set<std::string> rivals;
  const auto note_rivals = [&](const Obstacles& obstacles) {
    for (const Obstacles::Clash& clash : obstacles.clashes)
      rivals.insert(instance.meetings[MeetingId(clash.meeting)].id);
  };
  for (const Attendee& attendee : meeting.attendees) {
    const std::string& name = instance.people[attendee.person].id;
    if (attendee.optional && !(attendee.pools != 0 && old.includes(name, true))) continue;
    const Obstacles obstacles = schedule.agendas.obstacles(id, attendee, *old.start);
    if (obstacles.busy) busy.push_back(name);
    if (attendee.unwarned_at == old.start) unwarned.push_back(name);
    if (obstacles.not_offered) closed.push_back(attendee.person);
    note_broken_rules(obstacles, name, ruled_out);
    note_rivals(obstacles);
  }
  if (!busy.empty()) return because(Why::busy_at, busy, time);
  if (!closed.empty()) return why_closed_then(instance, meeting, closed, *old.start, time);
  if (!ruled_out.empty()) return because(Why::would_break, time, ruled_out);
  if (!unwarned.empty()) return because(Why::too_soon_to_add, unwarned);
  if (const std::vector<OrderId> broken = schedule.orders.broken_by(id, *old.start, schedule.placements);
      !broken.empty())
    return order_of(instance, instance.orders[broken.front()], id);
  if (schedule.orders.awaited_by(id, schedule.placements)) return {Why::not_alone};
  std::vector<std::string> rooms = old.further_rooms;
  if (!old.room.empty()) rooms.push_back(old.room);
  for (const std::string& room : rooms) {
    const Obstacles obstacles = obstacles_in_room(schedule, id, room, *old.start);
    if (obstacles.closed()) return {time == Why::old_time ? Why::old_room_closed : Why::room_closed};
    note_rivals(obstacles);
  }
  return rivals.empty() ? Reason() : because(Why::makes_way, std::vector(rivals.begin(), rivals.end()));
}

}  // namespace

Reason why_not_where_it_was(const WholeSchedule& schedule, MeetingId id, const Previous::Entry& old) {
  const Meeting& meeting = schedule.instance.meetings[id];
  if (!meeting.ruled_out.empty()) return because(Why::ruled_out, meeting.ruled_out);
  if (meeting.drag && meeting.drag->to == schedule.placements[id].start) return because(Why::dragged, meeting.drag->by);
  if (Reason why = why_other_people(schedule, id, old)) return why;
  if (Reason why = what_is_in_the_way(schedule, id, old, Why::old_time)) return why;
  if (const Placement& now = schedule.placements[id];
      now.start && now.standing &&
      Cycle(schedule.instance.calendar, meeting.series->repeat).position_of(*now.start) == now.standing)
    return {Why::goes_with_series};
  if ((old.room.empty() && !meeting.rooms.empty()) || old.further_rooms.size() < meeting.further_rooms.size())
    return {Why::needs_a_room};
  const bool may_gain =
      schedule.instance.tidies ? meeting.moves == Moves::freely : schedule.instance.move_cost.has_value();
  return {may_gain && schedule.placements[id].start ? Why::moved_for_a_gain : Why::moved_for_nothing};
}

Reason why_not_dragged(const WholeSchedule& schedule, MeetingId id) {
  const Meeting& meeting = schedule.instance.meetings[id];
  if (!meeting.held_back.empty()) return because(Why::stated, meeting.held_back);
  const Reason why = what_is_in_the_way(schedule, id, like_its_place(schedule, id, meeting.drag->to), Why::new_time);
  if (why.why != Why::makes_way) return why ? why : Reason{Why::not_all_are_free};
  std::vector<std::string> booked;
  for (const Attendee& attendee : meeting.attendees) {
    if (!attendee.is_guest() && schedule.placements[id].includes(attendee.person) &&
        !schedule.agendas.obstacles(id, attendee, meeting.drag->to).none())
      booked.push_back(schedule.instance.people[attendee.person].id);
  }
  return booked.empty() ? Reason{Why::not_all_are_free} : because(Why::busy_at, booked, Why::new_time);
}

namespace {

std::vector<Reason> why_people_cannot_at(const WholeSchedule& schedule, MeetingId id, Slot start) {
  const Instance& instance = schedule.instance;
  const Meeting& meeting = instance.meetings[id];
  std::vector<std::string> busy;
  std::vector<PersonId> closed;
  std::vector<Reason> broken_rules;
  std::map<std::string, std::vector<std::string>> rivals;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional) continue;
    const std::string& name = instance.people[attendee.person].id;
    const Obstacles obstacles = schedule.agendas.obstacles(id, attendee, start);
    if (obstacles.not_offered) closed.push_back(attendee.person);
    if (obstacles.busy && !obstacles.not_offered) busy.push_back(name);
    if (!obstacles.busy && !obstacles.not_offered) note_broken_rules(obstacles, name, broken_rules);
    for (const Obstacles::Clash& clash : obstacles.clashes) {
      if (!clash.is_by_a_limit()) rivals[instance.meetings[MeetingId(clash.meeting)].id].push_back(name);
    }
  }
  std::vector<Reason> all;
  if (!closed.empty()) all.push_back(why_closed_then(instance, meeting, closed, start, Why::that_time));
  if (!busy.empty()) all.push_back(because(Why::busy_then, busy));
  for (const auto& [rival, names] : rivals) all.push_back(because(Why::rival_has, rival, names));
  if (!broken_rules.empty()) all.push_back(because(Why::would_break, Why::that_time, broken_rules));
  return all;
}

}  // namespace

std::vector<Reason> why_not_at(const WholeSchedule& schedule, MeetingId id, Slot start) {
  const Instance& instance = schedule.instance;
  const Meeting& meeting = instance.meetings[id];
  if (schedule.placements[id].start == start) return {};
  if (meeting.begun || meeting.held)
    return {meeting.held_back.empty() ? Reason{Why::has_begun} : because(Why::held_back, meeting.held_back)};
  if (start < first_open_slot(instance, meeting)) return {{Why::is_too_soon}};
  std::vector<Reason> all = why_people_cannot_at(schedule, id, start);
  if (meeting.pinned.value_or(start) != start) all.insert(all.begin(), Reason{Why::is_pinned});
  for (const OrderId order : schedule.orders.broken_by(id, start, schedule.placements))
    all.push_back(order_of(instance, instance.orders[order], id));
  if (!can_fill_pools(meeting, [&](const Attendee& one) { return schedule.agendas.obstacles(id, one, start).none(); }))
    all.push_back({Why::too_few_to_choose});
  const auto is_free = [&](RoomId room) {
    return schedule.agendas.obstacles(id, room, start, meeting.headcount()).none();
  };
  if (!meeting.rooms.empty() && std::ranges::none_of(meeting.rooms, is_free)) all.push_back({Why::no_room_then});
  return all;
}

Reason why_not_at_standing_time(const WholeSchedule& schedule, MeetingId id) {
  const Recurrence& series = *schedule.instance.meetings[id].series;
  const Slot start =
      Cycle(schedule.instance.calendar, series.repeat).slot_in(*series.period, *schedule.placements[id].standing);
  return what_is_in_the_way(schedule, id, like_its_place(schedule, id, start), Why::standing_time);
}

Reason why_an_exception(const WholeSchedule& schedule, MeetingId id, const Recurrence& series) {
  const Instance& instance = schedule.instance;
  const Meeting& meeting = instance.meetings[id];
  const Placement& placement = schedule.placements[id];
  if (!series.period || !series.standing || meeting.begun) return {};
  const Cycle cycle(instance.calendar, series.repeat);
  const Slot standing = cycle.position_of(*series.standing);
  if (cycle.position_of(*placement.start) == standing) return {};
  if (meeting.pinned) return {Why::pinned_elsewhere};
  if (meeting.drag && meeting.drag->to == placement.start) return because(Why::dragged, meeting.drag->by);
  const auto sent = std::ranges::find(instance.sent(), invite_key(meeting), invite_key<Invite>);
  const bool stays =
      sent != instance.sent().end() && !sent->cancelled && sent->time.begins == instance.calendar.utc(*placement.start);
  if (stays && sent->is_placed_by_hand) return {Why::was_dragged};
  const Previous::Entry usual = like_its_place(schedule, id, cycle.slot_in(*series.period, standing));
  if (*usual.start < first_open_slot(instance, meeting) || !instance.calendar.holds(*usual.start, meeting.length))
    return {stays ? Why::stays_where_moved : Why::standing_time_is_past};
  if (cycle.position_of(*usual.start) != standing) return {Why::standing_time_skipped};
  if (Reason why = what_is_in_the_way(schedule, id, usual, Why::standing_time)) return why;
  return {instance.previous ? Why::stays_where_moved : Why::put_there};
}

}  // namespace almanac
