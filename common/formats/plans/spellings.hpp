#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "common/team/dates.hpp"
#include "common/team/hours.hpp"

namespace almanac {

// Its message says what is wrong and how to write it. The caller adds the file and the line.
class Misspelling : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// "90", "90 min", "1h30", "1.5 hours", "1:30"
int parse_minutes(std::string_view text);

// "9", "09:30", "5pm": since midnight, up to 24:00.
std::optional<Seconds> parse_clock(std::string_view text);

enum class DateOrder { unknown, day_first, month_first };

// A date that could be either of two days is refused, unless the order is known.
Moment parse_moment(std::string_view text, DateOrder order = DateOrder::unknown);

// The order that a date such as 23/03/2027 shows its file to have.
DateOrder order_shown_by(std::string_view text);

// "Mon-Fri 09:00-17:00", "Mon, Wed 9am-1pm, 14-16", "Fri", "22:00-06:00", "Tue after 6pm". Throws Misspelling.
WeeklyHours parse_hours(std::string_view text);

// "2027-03-24", "2027-03-29 to 2027-04-02", or several with commas or semicolons. Throws Misspelling.
std::vector<Interval> parse_days(const std::string& text, DateOrder order);

// Weekly hours as `parse_hours` reads them, or days and then times: "2027-03-24 16:00-20:00". Semicolons separate
// several. Throws Misspelling.
Hours parse_dated_hours(const std::string& text, DateOrder order);

// A date, or "today", "tomorrow", "next Monday", "this Friday", "+3 weeks" or "+10 days". Throws Misspelling.
PlanDay parse_plan_day(const std::string& text, DateOrder order);

}  // namespace almanac
