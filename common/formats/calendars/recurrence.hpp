#pragma once

#include <string>
#include <vector>

#include "common/formats/calendars/appointments.hpp"

namespace almanac {

// Expands rules on the wall clock, with libical, within a budget of steps for the whole file.
class Recurrences {
 public:
  explicit Recurrences(std::string file) : file_(std::move(file)) {}

  // The wall-clock starts after `first` that lie within `range`.
  std::vector<Seconds> expand(const Rule& rule, const Stamp& first, const Interval& range);

 private:
  [[noreturn]] void fail(const Rule& rule, const std::string& problem) const;
  void spend(const Rule& rule, Seconds steps, Seconds& of_this_rule);

  std::string file_;
  Seconds steps_ = 0;
};

}  // namespace almanac
