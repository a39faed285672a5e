#pragma once

#include "common/formats/plans/hours_reader.hpp"
#include "common/formats/plans/plan.hpp"

namespace almanac {

// The keys that make up a `Plan::Member`. All but the likes may also stand at the top of a plan.
const std::vector<std::string>& member_keys();

// Those keys of an entry, as they were written.
PlanKeys plan_keys_in(const Field& entry);

// Reads people's zones, hours, likes, rules and wishes.
class MemberReader {
 public:
  // `top` says what holds for all who say nothing themselves. The context must outlive the reader.
  MemberReader(const Field& top, const PlanContext& context);

  Plan::Member read(const Field& entry);

 private:
  Hours read_hours(const Field* field);
  void check_lunch(const Field* lunch, const Plan::Member& member) const;

  const PlanContext& context_;
  HoursReader reader_;
  DayKeys days_;
  bool has_usual_hours_ = false;  // The top of the plan states them. It is false until they have been read.
  Hours hours_;
  std::vector<Interval> holidays_;
};

}  // namespace almanac
