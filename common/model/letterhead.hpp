#pragma once

#include <map>

#include "common/model/plan_facts.hpp"

namespace almanac {

// What all of a plan's invitations have in common. With its invites, this is enough to write them again.
struct Letterhead {
  Contact organizer;
  std::map<std::string, std::string> emails;  // Of people, by name. One may be empty, and a room has no entry.
  std::string zone;
  std::vector<ClockChange> clock_changes;  // Never empty. The first also holds for all time before it.
  Seconds ends = 0;                        // The end of the plan's last day.
  ClockChanges other_zones;                // Likewise, for the series that keep to other clocks.

  bool operator==(const Letterhead&) const = default;
};

Letterhead letterhead_of(const Calendar& calendar, const PlanFacts& plan, const std::vector<Contact>& people);

}  // namespace almanac
