#include "common/planning/reasons.hpp"

#include <fmt/format.h>

#include <set>

#include "common/display/time_text.hpp"
#include "common/planning/past.hpp"
#include "common/rules/agendas.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string why_no_candidate(const Instance& instance, const Meeting& meeting) {
  if (meeting.held) return held_text(instance.calendar, *meeting.held);
  if (!meeting.lapsed_at.empty()) return "its dates lie before the plan's first day";
  const Slot first_open = first_open_slot(instance);
  if (meeting.pinned && meeting.pinned < first_open)
    return "it is pinned to a time that is past, or within the plan's notice";
  if (meeting.length > instance.calendar.slots()) return "it is longer than the calendar";
  std::vector<Party> people = parties_of(instance, meeting);
  people.resize(meeting.attendees.size());
  if (find_candidates(people, instance.calendar, meeting.length, meeting.pinned).empty()) {
    const std::string pin =
        meeting.pinned ? "it is pinned to " + moment_text(instance.calendar, *meeting.pinned) + ", and " : "";
    if (!instance.calendar.dates)
      return pin + (pin.empty() ? "no start suits all of its attendees" : "that does not suit all of its attendees");
    for (std::size_t i = 0; i < people.size(); ++i) people[i].offers = meeting.attendees[i].offers;
    const std::string from_now = first_open > 0 ? " from now on" : "";
    const bool hours_allow = !find_candidates(people, instance.calendar, meeting.length, meeting.pinned).empty();
    if (!pin.empty()) return pin + (hours_allow ? "an attendee is busy then" : "that is outside an attendee's hours");
    return hours_allow ? fmt::format("whenever its attendees' hours allow it{}, one of them is busy", from_now)
                       : fmt::format("every time within its dates{} is outside the hours of an attendee{}", from_now,
                                     first_open > 0 ? ", or too near a meeting that has begun" : "");
  }
  return "none of its rooms is large enough and open when its attendees are";
}

std::string why_unscheduled(const Instance& instance, const Agendas& agendas, const Meeting& meeting) {
  const std::vector<Candidate> candidates = candidates_of(instance, meeting);
  if (candidates.empty()) return why_no_candidate(instance, meeting);
  for (const Candidate& candidate : candidates) {
    if (!agendas.admits(meeting, candidate)) continue;
    return fmt::format("the negotiation ended without it, though {} is still free",
                       moment_text(instance.calendar, candidate.start));
  }
  return "every start that suits its attendees clashes with another meeting";
}

}  // namespace

std::string why_not_where_it_was(const Instance& instance, const Agendas& agendas, MeetingId id,
                                 const Previous::Entry& old) {
  const Meeting& meeting = instance.meetings[id];

  std::vector<std::string> busy;
  std::vector<std::string> closed;
  std::set<std::string> rivals;
  const auto note_rivals = [&](const Obstacles& obstacles) {
    for (const Obstacles::Clash& clash : obstacles.clashes)
      rivals.insert(in_quotes(instance.meetings[MeetingId(clash.meeting)].id));
  };
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional) continue;
    const Obstacles obstacles = agendas.obstacles(id, attendee, *old.start);
    if (obstacles.closed()) (obstacles.busy ? busy : closed).push_back(instance.people[attendee.person].id);
    note_rivals(obstacles);
  }
  if (!busy.empty()) return listed(busy, 4) + (busy.size() == 1 ? " is" : " are") + " busy at its old time";
  if (!closed.empty())
    return (instance.calendar.dates ? "its old time is outside its dates, or the hours of "
                                    : "its old time is closed to ") +
           listed(closed, 4);
  if (!old.room.empty()) {
    const auto room =
        std::ranges::find(meeting.rooms, old.room, [&](RoomId known) { return instance.rooms[known].id; });
    const Obstacles obstacles = room == meeting.rooms.end()
                                    ? Obstacles{.not_offered = true}
                                    : agendas.obstacles(id, *room, *old.start, meeting.required());
    if (obstacles.closed()) return "its old room can no longer take it";
    note_rivals(obstacles);
  }
  if (!rivals.empty()) return "it makes way for " + listed(std::vector(rivals.begin(), rivals.end()), 4);
  return old.room.empty() && !meeting.rooms.empty() ? "it needs a room now"
                                                    : "the negotiation put it elsewhere, though its old place is free";
}

void give_reasons(const Instance& instance, Placements& placements) {
  const Agendas agendas(instance, placements);
  for (const MeetingId id : instance.meetings.ids()) {
    Placement& placement = placements[id];
    if (!placement.start && placement.reason.empty()) {
      placement.reason = why_unscheduled(instance, agendas, instance.meetings[id]);
    }
  }
}

}  // namespace almanac
