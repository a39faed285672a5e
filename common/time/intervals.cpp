#include "common/time/intervals.hpp"

#include <algorithm>

namespace almanac {

std::vector<Interval> merged(std::vector<Interval> intervals) {
  std::sort(intervals.begin(), intervals.end());
  std::vector<Interval> joined_up;
  for (const Interval& interval : intervals) {
    if (joined_up.empty() || interval.begins > joined_up.back().ends) joined_up.push_back(interval);
    joined_up.back().ends = std::max(joined_up.back().ends, interval.ends);
  }
  return joined_up;
}

std::vector<Interval> intersection(std::span<const Interval> a, std::span<const Interval> b) {
  std::vector<Interval> common;
  while (!a.empty() && !b.empty()) {
    const Interval both{std::max(a.front().begins, b.front().begins), std::min(a.front().ends, b.front().ends)};
    if (both.begins < both.ends) common.push_back(both);
    std::span<const Interval>& earlier = a.front().ends < b.front().ends ? a : b;
    earlier = earlier.subspan(1);
  }
  return common;
}

bool contains(std::span<const Interval> merged_list, const Interval& part) {
  const auto around = std::ranges::upper_bound(merged_list, part.begins, {}, &Interval::ends);
  return around != merged_list.end() && around->begins <= part.begins && part.ends <= around->ends;
}

std::vector<Interval> difference(std::span<const Interval> all, std::span<const Interval> removed) {
  std::vector<Interval> gaps{{INT64_MIN, INT64_MAX}};
  for (const Interval& interval : removed) {
    gaps.back().ends = interval.begins;
    gaps.push_back({interval.ends, INT64_MAX});
  }
  return intersection(all, gaps);
}

}  // namespace almanac
