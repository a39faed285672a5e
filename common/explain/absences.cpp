#include "common/explain/absences.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "common/explain/why.hpp"

namespace almanac {

std::vector<Absence> absences_in(const Instance& instance, const Placements& placements) {
  std::vector<Absence> absences;
  for (const MeetingId id : instance.meetings.ids()) {
    for (const Attendee& attendee : instance.meetings[id].attendees) {
      if (placements[id].start && !attendee.optional && !placements[id].includes(attendee.person))
        absences.push_back({id, attendee.person});
    }
  }
  if (absences.empty()) return {};
  const Problem problem = problem_of(instance);
  const Agendas agendas(problem, placements);
  for (Absence& absence : absences)
    absence.why = why_absent(instance, agendas, absence.meeting, placements[absence.meeting], absence.person);
  return absences;
}

std::string quorum_text(const Meeting& meeting, const Placement& placement) {
  const auto absent = std::ranges::count_if(
      meeting.attendees, [&](const Attendee& one) { return !one.optional && !placement.includes(one.person); });
  const int headcount = meeting.headcount();
  return fmt::format("{} of its {} people come, and its quorum is {}", headcount - absent, headcount,
                     meeting.quorum.out_of(headcount));
}

}  // namespace almanac
