#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "common/team/dates.hpp"

// Lengths, dates and times as people and spreadsheets write them.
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

}  // namespace almanac
