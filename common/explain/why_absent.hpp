#pragma once

#include "common/model/instance.hpp"
#include "common/model/reason.hpp"
#include "common/problem/agendas.hpp"

namespace almanac {

// Why a guest does not come to a meeting that has a place: "they are busy". `agendas` are the schedule's.
Reason why_absent(const Instance& instance, const Agendas& agendas, MeetingId id, const Placement& placement,
                  PersonId guest);

// Whether a start is within a person's hours. One that they do not offer all the same was declined, or is past.
bool is_within_hours(const Instance& instance, PersonId person, const Meeting& meeting, Slot start);

}  // namespace almanac
