#pragma once

#include "common/formats/plans/hours_reader.hpp"
#include "common/team/team.hpp"

namespace almanac {

// The keys that make up a person's `Habits`. They may also stand on an office, and at the top of a plan.
const std::vector<std::string>& member_keys();

// Those keys of an entry, as they were written.
PlanKeys plan_keys_in(const Field& entry);

// Reads people's zones, hours, likes, rules and wishes.
class MemberReader {
 public:
  // `top` says what holds for all who say nothing themselves, which goes into the team. That and the context must
  // outlive the reader.
  MemberReader(const Field& top, const PlanContext& context, Team& team);

  // The team must have the offices by now.
  Team::Person read(const Field& entry, const std::string& office = "");

 private:
  Hours read_hours(const Field* field, const Hours* usual);
  void check_lunch(const Field* lunch, const Team::Person& person) const;

  const PlanContext& context_;
  const Team& team_;
  HoursReader reader_;
  bool has_usual_hours_;  // The top of the plan states them.
};

}  // namespace almanac
