#pragma once

#include "common/problem/problem.hpp"

// What can be told of meetings in order before any negotiation. It goes by pins and offers, and by no calendar.
namespace almanac {

// For each meeting, a slot before which its orders cannot let it start.
IdVector<MeetingId, Slot> earliest_starts(const Problem& problem);

// Without these, a meeting would take the last start of the week, or give way to a lesser one, heedless of its
// followers.
IdVector<MeetingId, Lead> leads_of(const Problem& problem);

}  // namespace almanac
