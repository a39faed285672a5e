#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// Sets `Instance::default_bonus`. Throws InputError if the bonuses would be past their limits.
void set_default_bonus(Instance& instance, std::optional<double> bonus);

// Gives each meeting of a plan the bonus that its priority stands for. A place outweighs any preference and wish, a
// higher priority one meeting of a lower, and a `must` all the others together.
void set_bonuses_by_priority(Instance& instance);

// The problem to negotiate. Besides its own bonus, each meeting gets those that keep it where it is pinned, or where
// the previous schedule has it. Unless the instance sets a cost for moves, staying outweighs any preference and wish,
// and having a place outweighs several moves. A pin outweighs all.
Problem steered_problem_of(const Instance& instance);

// What steers a meeting in a re-plan. A bundle carries these, so that it can go on from its own result.
struct ReplanBonuses {
  Utility for_staying = 0;
  Utility for_a_place = 0;
  Utility if_left_out = 0;  // In place of `for_a_place`, if the previous schedule had no place for it.
  Utility for_nearness = 0;
};

IdVector<MeetingId, ReplanBonuses> replan_bonuses_of(const Instance& instance);

}  // namespace almanac
