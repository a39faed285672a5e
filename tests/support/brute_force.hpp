#pragma once

#include "common/model/instance.hpp"
#include "common/problem/solution.hpp"

namespace almanac::test {

// The best welfare, by trying everything. It shares none of the product's reasoning about candidates or clashes.
Utility best_welfare(const Instance& instance);

// The highest score of any valid schedule. It judges days slot by slot, with none of the product's code.
Utility best_score(const Instance& instance);

// Whether a schedule keeps `different_from` and `with_chosen_of`.
bool keeps_panels(const Instance& instance, const Placements& placements);

}  // namespace almanac::test
