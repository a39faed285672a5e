#pragma once

#include "common/formats/calendars/recurrence_rule.hpp"

namespace almanac {

// The periods of a Gregorian rule on the wall clock, and the starts in each: the table in RFC 5545, 3.3.10.
//
// A period is one unit of FREQ, and period n lies n INTERVALs after the one that holds the first start. Its starts are
// every pair of a base and an offset. A base is a day that passes all the BY parts about days or, in a rule finer than
// daily, the period itself if it passes those and the coarser parts of the clock. An offset is a combination of the
// finer parts of the clock. BYSETPOS then picks among them.
class RulePeriods {
 public:
  RulePeriods(RecurrenceRule rule, const Stamp& first);

  // The last period that begins at or before the time; 0 if there is none.
  Seconds period_at(Seconds wall_clock) const;

  // Adds the period's starts in order, and returns the next period that can have any.
  Seconds add_starts(Seconds period, std::vector<Seconds>& starts) const;

  // A measure of the work that one period, or setting up, takes.
  Seconds steps_in_a_period() const {
    return rule_.frequency == RecurrenceRule::Frequency::yearly && rule_.months.empty() ? 12 : 1;
  }
  Seconds starts_in_a_base() const { return std::ssize(offsets_); }

 private:
  void fill_in_from(const Stamp& first);
  void add_days(Seconds begins, Seconds days, std::vector<Seconds>& bases) const;
  bool has_day(Seconds midnight) const;
  bool has_week_of(Seconds midnight) const;
  // The time from which on a period finer than a day could pass: `begins` if that one does.
  Seconds next_chance(Seconds begins) const;

  RecurrenceRule rule_;
  Seconds unit_ = 0;    // A period's length in seconds, or in months if `in_months_`.
  Seconds origin_ = 0;  // Where period 0 begins, in the same measure.
  bool in_months_ = false;
  std::vector<Seconds> offsets_;
};

}  // namespace almanac
