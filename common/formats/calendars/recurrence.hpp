#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "common/formats/calendars/recurrence_rule.hpp"
#include "common/formats/calendars/stamps.hpp"
#include "common/time/civil_time.hpp"

namespace almanac {

// An RRULE as it stands in a file.
struct Rule {
  std::string text;  // In capitals.
  std::size_t line = 0;
  std::optional<Seconds> last_day;  // Of a series of whole days, where the file's zones show what its UNTIL means.
};

// Expands rules on the wall clock, within a budget of steps for each rule and for the whole file. Gregorian rules go
// through `RulePeriods`, since libical's iterator is wrong for many of them. Only other calendars are left to libical.
class Recurrences {
 public:
  explicit Recurrences(std::string file) : file_(std::move(file)) {}

  // The wall-clock starts after `first` that lie within `range`. Throws InputError if the rule cannot be read and could
  // have any.
  std::vector<Seconds> expand(const Rule& rule, const Stamp& first, const Interval& range);

  // Counts other work for a series against the file's budget.
  void spend(std::size_t line, Seconds steps);

 private:
  // Takes each start in order, and returns whether more are wanted.
  using Collector = std::function<bool(Seconds)>;

  void expand_gregorian(const RecurrenceRule& rule, std::size_t line, const Stamp& first, const Interval& range,
                        const Collector& collect);
  void expand_scaled(const RecurrenceRule& rule, std::size_t line, const Stamp& first, const Interval& range,
                     const Collector& collect);
  void spend_on_rule(std::size_t line, Seconds steps);
  [[noreturn]] void refuse_unreadable(std::size_t line) const;
  [[noreturn]] void refuse_runaway(std::size_t line) const;

  std::string file_;
  Seconds steps_ = 0;
  Seconds steps_of_rule_ = 0;
};

}  // namespace almanac
