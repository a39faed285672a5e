#pragma once

#include "common/rules/agendas.hpp"

namespace almanac {

// Why a guest does not come to a meeting that has a place: "they are busy". `agendas` are the schedule's.
std::string why_absent(const Instance& instance, const Agendas& agendas, MeetingId id, const Placement& placement,
                       PersonId guest);

// Whether a start is within a person's hours. One that they do not offer all the same was declined, or is past.
bool is_within_hours(const Instance& instance, PersonId person, const Meeting& meeting, Slot start);

// What follows the name of a meeting that is in someone's way: ", with too little time to travel".
const char* clash_text(Obstacles::Clash::Kind kind);

}  // namespace almanac
