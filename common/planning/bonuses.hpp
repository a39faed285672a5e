#pragma once

#include "common/model/bonuses.hpp"
#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

// The bonuses that keep each meeting where it is pinned, or where the previous schedule has it. Unless the instance
// sets a cost for moves, staying outweighs any preference, and having a place at all outweighs several moves.
IdVector<MeetingId, Bonuses> bonuses_of(const Instance& instance);

// What strategies maximise: the welfare, plus the bonuses of the meetings that are placed.
double score_of(const Instance& instance, const Placements& placements);

}  // namespace almanac
