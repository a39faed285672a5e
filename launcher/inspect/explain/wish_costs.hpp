#pragma once

#include "common/rules/agendas.hpp"

namespace almanac {

// What another start would do to the days of those who come to a meeting, beside where it is.
struct WishCosts {
  Utility dearer = 0;              // Negative if their days would be better.
  std::vector<std::string> harms;  // The worst first: "give Mara 4 hours in a row".
};

WishCosts wish_costs(const Instance& instance, const Placements& placements, const Agendas& agendas, MeetingId id,
                     Slot start);

// The worst that the meeting would do to one person's day there; empty if nothing.
std::string harm_to(const Instance& instance, const Agendas& agendas, PersonId person, MeetingId id, Slot start);

}  // namespace almanac
