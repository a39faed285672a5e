#pragma once

#include <functional>

#include "common/model/timetable.hpp"

namespace almanac {

// Says why a meeting is no longer at its previous place, as far as the caller can know.
using MoveExplainer = std::function<std::string(MeetingId, const Previous::Entry&)>;

// Says why a guest does not come.
using AbsenceExplainer = std::function<std::string(MeetingId, PersonId)>;

std::vector<Change> find_changes(const Timetable& timetable, const Previous& previous, const MoveExplainer& explain);

// Fills in what follows from a schedule's placements: its revision, the changes since the previous schedule and, with
// dates, the invites.
void add_changes_and_invites(const Timetable& timetable, const std::optional<Previous>& previous,
                             const MoveExplainer& explain, const AbsenceExplainer& explain_absence, Schedule& schedule);

}  // namespace almanac
