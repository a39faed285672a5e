#include "common/planning/why_moved.hpp"

#include "common/model/timetable.hpp"

#include <set>

#include "common/model/cycle.hpp"
#include "common/model/intervals.hpp"
#include "common/planning/declines.hpp"
#include "common/planning/missed_hours.hpp"
#include "common/planning/names.hpp"
#include "common/planning/past.hpp"

namespace almanac {
namespace {

std::string why_old_time_is_closed(const Instance& instance, const Meeting& meeting, std::span<const PersonId> people,
                                   Slot start, const std::string& name) {
  if (!instance.calendar.dates) return name + " is closed to " + names_of(instance, people);
  if (const std::vector<std::string> names = who_has_declined(instance, meeting, start); !names.empty())
    return listed(names, 4) + " declined " + name;
  const Interval time = meeting.time_at(start, instance.calendar);
  const Interval dates = meeting.within.value_or(instance.plan.period(instance.calendar));
  if (time.begins < dates.begins || time.ends > dates.ends)
    return meeting.past_order.empty() ? name + " is outside its dates" : meeting.past_order;
  if (meeting.hours && !contains(*meeting.hours, time)) return name + " is outside its `hours`";
  // Within the notice a start is closed to everyone, as soon as it is to one.
  std::vector<PersonId> off;
  std::ranges::copy_if(people, std::back_inserter(off),
                       [&](PersonId person) { return !contains(instance.people[person].hours, time); });
  return why_outside_hours(instance, off.empty() ? people : off, start, name.c_str());
}

Obstacles obstacles_in_old_room(const Instance& instance, const Agendas& agendas, MeetingId id,
                                const Previous::Entry& old) {
  const Meeting& meeting = instance.meetings[id];
  const auto room = std::ranges::find(meeting.rooms, old.room, [&](RoomId known) { return instance.rooms[known].id; });
  return room == meeting.rooms.end() ? Obstacles{.not_offered = true}
                                     : agendas.obstacles(id, *room, *old.start, meeting.headcount());
}

// How to speak of a place that a meeting does not have.
struct Wording {
  std::string time;
  std::string room_is_closed;
};

// Empty if nothing is in the way.
std::string what_is_in_the_way(const Instance& instance, const Agendas& agendas, const Orders& orders,
                               const Placements& placements, MeetingId id, const Previous::Entry& old,
                               const Wording& wording) {
  const Meeting& meeting = instance.meetings[id];
  const std::string& time = wording.time;
  std::vector<std::string> busy;
  std::vector<PersonId> closed;
  std::vector<std::string> ruled_out;
  std::set<std::string> rivals;
  const auto note_rivals = [&](const Obstacles& obstacles) {
    for (const Obstacles::Clash& clash : obstacles.clashes)
      rivals.insert(in_quotes(instance.meetings[MeetingId(clash.meeting)].id));
  };
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional && !(attendee.pools != 0 && old.includes(instance.people[attendee.person].id, true)))
      continue;
    const Obstacles obstacles = agendas.obstacles(id, attendee, *old.start);
    const std::string& name = instance.people[attendee.person].id;
    if (obstacles.busy) busy.push_back(name);
    if (obstacles.not_offered) closed.push_back(attendee.person);
    const auto breaks = [&](Obstacles::Clash::Kind kind) {
      return std::ranges::count(obstacles.clashes, kind, &Obstacles::Clash::kind) > 0;
    };
    if (obstacles.too_near || breaks(Obstacles::Clash::Kind::buffer)) ruled_out.push_back("the `buffer` of " + name);
    if (obstacles.day_too_full || breaks(Obstacles::Clash::Kind::full_day))
      ruled_out.push_back("the `max_per_day` of " + name);
    note_rivals(obstacles);
  }
  if (!busy.empty()) return listed(busy, 4) + (busy.size() == 1 ? " is" : " are") + " busy at " + time;
  if (!closed.empty()) return why_old_time_is_closed(instance, meeting, closed, *old.start, time);
  if (!ruled_out.empty()) return time + " would break " + listed(ruled_out, 4);
  if (const std::vector<OrderId> broken = orders.broken_by(id, *old.start, placements); !broken.empty())
    return order_text(instance, instance.orders[broken.front()], id);
  if (orders.awaited_by(id, placements)) return "it cannot take place alone";
  if (!old.room.empty()) {
    const Obstacles obstacles = obstacles_in_old_room(instance, agendas, id, old);
    if (obstacles.closed()) return wording.room_is_closed;
    note_rivals(obstacles);
  }
  return rivals.empty() ? "" : "it makes way for " + listed(std::vector(rivals.begin(), rivals.end()), 4);
}

}  // namespace

std::string why_not_where_it_was(const Instance& instance, const Agendas& agendas, const Orders& orders,
                                 const Placements& placements, MeetingId id, const Previous::Entry& old) {
  if (std::string why = what_is_in_the_way(instance, agendas, orders, placements, id, old,
                                           {"its old time", "its old room can no longer take it"});
      !why.empty())
    return why;
  const Meeting& meeting = instance.meetings[id];
  if (const Placement& now = placements[id];
      now.start && now.standing &&
      Cycle(instance.calendar, meeting.series->repeat).position_of(*now.start) == now.standing)
    return "it goes with its series";
  return old.room.empty() && !meeting.rooms.empty() ? "it needs a room now"
                                                    : "the negotiation put it elsewhere, though its old place is free";
}

void explain_exceptions(const Instance& instance, const Agendas& agendas, const Orders& orders,
                        Placements& placements) {
  if (!instance.has_series()) return;
  // A series that the negotiation gave no standing time has the one that the timetable finds.
  const Timetable timetable = timetable_of(instance, placements);
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    Placement& placement = placements[id];
    const std::optional<Recurrence>& series = timetable.entries[id].meeting.series;
    if (!placement.start || !series || !series->period || !series->standing || meeting.begun) continue;
    const Cycle cycle(instance.calendar, series->repeat);
    const Slot standing = cycle.position_of(*series->standing);
    if (cycle.position_of(*placement.start) == standing) continue;
    Previous::Entry usual{.start = cycle.slot_in(*meeting.series->period, standing)};
    if (*usual.start < first_open_slot(instance) || !instance.calendar.holds(*usual.start, meeting.length)) {
      placement.reason = "its standing time is past, or outside the plan's dates";
      continue;
    }
    if (placement.room) usual.room = instance.rooms[*placement.room].id;
    for (const Attendee& attendee : meeting.attendees) {
      if (attendee.pools != 0 && placement.includes(attendee.person))
        usual.chosen.push_back(instance.people[attendee.person].id);
    }
    placement.reason = cycle.position_of(*usual.start) != standing
                           ? "the clock skips its standing time"
                           : what_is_in_the_way(instance, agendas, orders, placements, id, usual,
                                                {"its standing time", "its room cannot take it then"});
    if (placement.reason.empty())
      placement.reason = instance.previous ? "it stays where it was moved to" : "the negotiation put it there";
  }
}

}  // namespace almanac
