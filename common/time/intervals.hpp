#pragma once

#include <span>
#include <vector>

#include "common/time/civil_time.hpp"

namespace almanac {

// In order, with those that overlap or touch joined up.
std::vector<Interval> merged(std::vector<Interval> intervals);

// These take merged lists, and give one.
std::vector<Interval> intersection(std::span<const Interval> a, std::span<const Interval> b);
std::vector<Interval> difference(std::span<const Interval> all, std::span<const Interval> removed);

bool contains(std::span<const Interval> merged_list, const Interval& part);

}  // namespace almanac
