#include "common/planning/reasons.hpp"

#include <fmt/format.h>

#include "common/display/time_text.hpp"
#include "common/rules/agendas.hpp"

namespace almanac {
namespace {

std::string why_no_candidate(const Instance& instance, const Meeting& meeting) {
  if (meeting.length > instance.calendar.slots()) return "it is longer than the calendar";
  std::vector<Party> people = parties_of(instance, meeting);
  people.resize(meeting.attendees.size());
  if (find_candidates(people, instance.calendar, meeting.length, meeting.pinned).empty()) {
    const std::string pin =
        meeting.pinned ? "it is pinned to " + moment_text(instance.calendar, *meeting.pinned) + ", and " : "";
    if (!instance.calendar.dates)
      return pin + (pin.empty() ? "no start suits all of its attendees" : "that does not suit all of its attendees");
    for (std::size_t i = 0; i < people.size(); ++i) people[i].offers = meeting.attendees[i].offers;
    const bool hours_allow = !find_candidates(people, instance.calendar, meeting.length, meeting.pinned).empty();
    if (!pin.empty()) return pin + (hours_allow ? "an attendee is busy then" : "that is outside an attendee's hours");
    return hours_allow ? "whenever its attendees' hours allow it, one of them is busy"
                       : "every time within its dates is outside the hours of an attendee";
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
