#include "common/formats/plans/spellings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <regex>

#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

// Folded, and cut short: std::regex recurses on its input, and a long one would overflow the stack.
std::string tidied(std::string_view text) {
  constexpr std::size_t kLongestSpelling = 100;
  std::string plain = folded(text.substr(0, kLongestSpelling));
  if (plain.starts_with('\'')) plain.erase(0, 1);  // A spreadsheet's mark for text.
  return plain;
}

double decimal(std::string digits) {
  std::ranges::replace(digits, ',', '.');
  return digits.empty() ? 0 : parse_number<double>(digits).value_or(-1);
}

int whole(const std::ssub_match& digits) { return static_cast<int>(decimal(digits.str())); }

// Takes a trailing time, and its zone, off `text`.
void take_time(std::string& text, Moment& moment) {
  static const std::regex time(
      R"((?:t|,? |,? at )(\d{1,2}:\d\d(?::\d\d)?(?: ?[ap]\.?m\.?)?|\d{1,2} ?[ap]\.?m\.?)(?:[.,]0+)? ?(z|utc|([+-])(\d\d):?(\d\d)?)?$)");
  static const std::regex compact(R"(^(\d{8})t(\d\d)(\d\d)(\d\d)?(z?)$)");
  text = std::regex_replace(text, compact, "$1t$2:$3$5");
  std::smatch match;
  if (!std::regex_search(text, match, time)) return;
  const std::optional<Seconds> clock = parse_clock(match.str(1));
  if (!clock) return;
  moment = {*clock, true};
  if (match[2].matched)
    moment.offset = (match.str(3) == "-" ? -1 : 1) * (whole(match[4]) * kHour + whole(match[5]) * kMinute);
  text.erase(match.position());
}

int full_year(const std::string& digits) { return static_cast<int>(decimal(digits)) + (digits.size() <= 2 ? 2000 : 0); }

// "23 March 2027", "Mar 23rd, 2027", "Tuesday, 23-Mar-27". A weekday comes first, and is passed over.
std::optional<CivilTime> date_with_month_name(const std::string& text) {
  static const std::regex token(R"((\d+)(?:st|nd|rd|th|er)?|([^\d\s.,/-]+))");
  std::vector<std::string> numbers;
  std::optional<int> month;
  for (std::sregex_iterator match(text.begin(), text.end(), token), end; match != end; ++match) {
    if ((*match)[1].matched) numbers.push_back(match->str(1).substr(0, 5));
    if (const auto named = (*match)[2].matched ? month_named(match->str(2)) : std::nullopt) month = named;
  }
  if (!month || numbers.size() != 2) return std::nullopt;
  if (numbers[0].size() == 4) std::swap(numbers[0], numbers[1]);
  return CivilTime{full_year(numbers[1]), *month, static_cast<int>(decimal(numbers[0]))};
}

const std::regex& year_last_pattern() {
  static const std::regex pattern(R"((?:[^\d]+ )?(\d{1,2}) ?([./-]) ?(\d{1,2}) ?\2 ?(\d{4}|\d\d)\.?(?:[ ,t].*)?)");
  return pattern;
}

std::optional<CivilTime> date_in(const std::string& text, DateOrder order, std::string_view original) {
  static const std::regex year_first(
      R"((?:[^\d]+ )?(\d{4})(?:[./-]|年|년)? ?(\d{1,2})(?:[./-]|月|월) ?(\d{1,2})(?:\.|日|일)?)");
  static const std::regex compact(R"((\d{4})(\d\d)(\d\d))");
  std::smatch match;
  if (std::regex_match(text, match, year_first) || std::regex_match(text, match, compact))
    return CivilTime{whole(match[1]), whole(match[2]), whole(match[3])};
  if (!std::regex_match(text, match, year_last_pattern())) return date_with_month_name(text);
  if (text.find(':') != std::string::npos) return std::nullopt;  // A time that could not be read.
  const CivilTime day_first{full_year(match.str(4)), whole(match[3]), whole(match[1])};
  const CivilTime month_first{day_first.year, day_first.day, day_first.month};
  if (order == DateOrder::unknown) order = order_shown_by(text);
  if (order == DateOrder::unknown && match.str(2) != "." && day_first.day != day_first.month && day_first.seconds() &&
      month_first.seconds()) {
    throw Misspelling(
        fmt::format("{} is ambiguous: it could be {} or {}. Write one of those, or add `date_order: day-first` or "
                    "`month-first` to the plan.",
                    in_quotes(original), date_text(*day_first.seconds()), date_text(*month_first.seconds())));
  }
  return order == DateOrder::month_first ? month_first : day_first;
}

}  // namespace

int parse_minutes(std::string_view text) {
  static const std::regex clock(R"((\d{1,2}):([0-5]\d)(?::00)?(?:[.,]0+)?(?: ?(?:h|am))?)");
  static const std::regex units(
      R"((?:pt)?(?:(\d*[.,]?\d+) ?(?:hours?|hrs?|h|std|stunden?|heures?)\.?,? ?(?:and )?)?(?:(\d+(?:[.,]0+)?) ?(minutes?|minuten|mins?|m|')?\.?)?(?: ?0+ ?s)?)");
  constexpr int kLongestMinutes = 31 * 24 * 60;
  static const std::regex scientific(R"(\d(?:[.,]\d+)?e\+?0?\d)");
  std::string plain = tidied(text);
  if (std::regex_match(plain, scientific)) plain = fmt::format("{:.9g}", decimal(plain));
  static const std::regex days(R"((\d{1,2}) ?(?:d|days?))");
  std::smatch match;
  double minutes = -1;
  if (std::regex_match(plain, match, clock) && whole(match[1]) < 24) {
    minutes = 60 * (plain.ends_with("am") ? whole(match[1]) % 12 : whole(match[1])) + whole(match[2]);
  } else if (std::regex_match(plain, match, days)) {
    minutes = 24 * 60 * whole(match[1]);
  } else if (!plain.empty() && std::regex_match(plain, match, units)) {
    minutes = std::round(60 * decimal(match.str(1)) + decimal(match.str(2)));
    if (!match[1].matched && !match[3].matched && minutes > 0 && minutes < 5) {
      throw Misspelling(fmt::format("{0} could be hours or minutes. Write {1}h or {1} min.", in_quotes(text), minutes));
    }
  }
  if (minutes < 0 || minutes > kLongestMinutes)
    throw Misspelling(in_quotes(text) + " is not a length of up to 31 days. Write it as 90, 90 min, 1h30 or 1:30.");
  return static_cast<int>(minutes);
}

std::optional<Seconds> parse_clock(std::string_view text) {
  static const std::regex clock(R"((\d{1,2})(?:[:.h]([0-5]\d)(?::([0-5]\d))?|h)? ?(?:([ap])\.?m\.?)?)");
  const std::string plain = tidied(text);
  std::smatch match;
  if (!std::regex_match(plain, match, clock) || (match[4].matched && whole(match[1]) > 12)) return std::nullopt;
  const int hour = match[4].matched ? whole(match[1]) % 12 + (match.str(4) == "p" ? 12 : 0) : whole(match[1]);
  const Seconds time = hour * kHour + whole(match[2]) * kMinute + whole(match[3]);
  return time <= kDay ? std::optional(time) : std::nullopt;
}

Moment parse_moment(std::string_view text, DateOrder order) {
  static const std::regex serial(R"([3-7]\d{4}(?:[.,]\d+)?)");
  std::string plain = tidied(text);
  if (std::regex_match(plain, serial)) {  // A spreadsheet's count of days.
    constexpr double kDaysTo1970 = 25'569;
    const Seconds time = std::llround((decimal(plain) - kDaysTo1970) * 24 * 60) * kMinute;
    return {time, time % kDay != 0};
  }
  Moment moment;
  take_time(plain, moment);
  const std::optional<CivilTime> date = date_in(plain, order, text);
  if (!date || !date->seconds())
    throw Misspelling(in_quotes(text) + " is not a date. Write it as 2027-03-23, or with a time as 2027-03-23 14:00.");
  moment.wall_clock += *date->seconds();
  return moment;
}

DateOrder order_shown_by(std::string_view text) {
  const std::string plain = tidied(text);
  std::smatch match;
  if (!std::regex_match(plain, match, year_last_pattern()) || (whole(match[1]) > 12) == (whole(match[3]) > 12))
    return DateOrder::unknown;
  return whole(match[1]) > 12 ? DateOrder::day_first : DateOrder::month_first;
}

}  // namespace almanac
