#pragma once

#include "common/model/instance.hpp"
#include "common/model/reason.hpp"
#include "common/problem/agendas.hpp"

namespace almanac {

// How one person's days would differ from those that they have, if they came to a meeting at another start.
struct DayHarm {
  Utility dearer = 0;  // Negative if their days would be better.
  Reason worst;        // The dearest thing that would get worse, if any: "give Mara 4 hours in a row".
};

// The meeting leaves the place that it has in their agenda, if any, and nothing may be in its way. Pass std::nullopt as
// `start` if they would no longer come.
DayHarm harm_to(const Instance& instance, const Agendas& agendas, PersonId person, MeetingId id,
                std::optional<Slot> start);

}  // namespace almanac
