#pragma once

#include "common/model/bonuses.hpp"
#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

// Sets `Instance::default_bonus`. Throws InputError if the bonuses would be past their limits.
void set_default_bonus(Instance& instance, std::optional<double> bonus);

// Gives each meeting of a plan the bonus that its priority stands for. A place outweighs any preference and wish, a
// higher priority one meeting of a lower, and a `must` all the others together.
void set_bonuses_by_priority(Instance& instance);

// Each meeting's own bonus, and those that keep it where it is pinned, or where the previous schedule has it. Unless
// the instance sets a cost for moves, staying outweighs any preference and wish, and having a place several moves. A
// pin outweighs all.
IdVector<MeetingId, Bonuses> bonuses_of(const Instance& instance);

// More than any one meeting can gain by moving: the unit of the bonuses that steer.
Utility cost_of_a_move(const Instance& instance);

// What strategies maximise: the score, plus what pins and re-planning add.
Utility steered_score_of(const Instance& instance, const Placements& placements);

}  // namespace almanac
