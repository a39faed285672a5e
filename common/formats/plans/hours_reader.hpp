#pragma once

#include "common/formats/plans/plan_context.hpp"

namespace almanac {

// Reads the hours and the days off of a plan's people, rooms and meetings. A field is one range or a list, and may be
// null.
class HoursReader {
 public:
  explicit HoursReader(const PlanContext& context) : context_(context) {}

  // Without `needs_times`, a range may be whole days.
  Hours read(const Field* field, bool needs_times);
  void add_days_off(const Field* field, std::vector<Interval>& away) const;

 private:
  void check_year(const Field& field, const Interval& days) const;

  const PlanContext& context_;
  std::map<std::string, std::optional<Hours>> known_;
};

}  // namespace almanac
