#pragma once

#include "common/formats/plans/member_reader.hpp"

namespace almanac {

// What an office's entry settles for reading its people, besides what goes into the team.
struct OfficeEntry {
  // A deployed host knows no offices, so it is given their keys as each person's own.
  PlanKeys under(PlanKeys own) const;

  PlanKeys keys;  // With its holidays among the days `away`.
  std::optional<Delivery> delivery;
  std::string held_back;  // Why its people's days off or hours are not known.
};

// Adds the plan's `offices` to the team, and returns their entries by their folded names. The field may be null.
std::map<std::string, OfficeEntry> read_offices(const Field* offices, MemberReader& members, PlanContext& context,
                                                Team& team);

}  // namespace almanac
