#include "common/explain/wording.hpp"

#include <fmt/core.h>

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/series_text.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

struct ValueWriter {
  static constexpr std::size_t kMostNames = 4;
  static constexpr std::size_t kMostReasons = 3;

  std::string operator()(const std::string& name) const {
    if (is_a_meeting && namer) return namer(name);
    return is_quoted ? in_quotes(name) : name;
  }
  std::string operator()(std::vector<std::string> names) const {
    is_plural = names.size() != 1;
    for (std::string& name : names) name = (*this)(name);
    return listed(names, most.value_or(kMostNames));
  }
  std::string operator()(std::int64_t number) const {
    is_plural = number != 1;
    if (most == 0) return "";
    return number < 0 ? std::to_string(number) : with_commas(number);
  }
  std::string operator()(Reason::Start start) const { return moment_text(calendar, start.slot); }
  std::string operator()(Reason::Date date) const { return date_in_words(date.day); }
  std::string operator()(Reason::ClockTime time) const { return time_of_day_text(time.wall_clock); }
  std::string operator()(Reason::Length length) const {
    const auto [seconds, style] = length;
    if (seconds >= 2 * kDay && style == Reason::Length::Style::in_hours)
      return fmt::format("{:.1f} hours", static_cast<double>(seconds) / kHour);
    const bool has_rest = seconds >= 2 * kDay && seconds % kDay > 0 && style == Reason::Length::Style::exact;
    return duration_text(seconds) + (has_rest ? ' ' + duration_text(seconds % kDay) : "");
  }
  std::string operator()(const std::vector<Reason>& reasons) const {
    const std::vector<std::string> texts =
        mapped(reasons, [&](const Reason& reason) { return text_of(reason, calendar, namer); });
    return listed(texts, most.value_or(kMostReasons));
  }

  const Calendar& calendar;
  const MeetingNamer& namer;
  bool is_quoted = false;
  bool is_a_meeting = false;
  std::optional<std::size_t> most;
  bool& is_plural;
};

}  // namespace

std::string filled_in(std::string_view sentence, std::span<const Reason::Value> values, const Calendar& calendar,
                      const MeetingNamer& namer) {
  std::string text;
  bool is_plural = false;
  for (std::size_t opens = 0; (opens = sentence.find('{')) != std::string_view::npos;) {
    const std::string_view gap = sentence.substr(opens + 1, sentence.find('}') - opens - 1);
    text += sentence.substr(0, opens);
    sentence.remove_prefix(opens + gap.size() + 2);
    if (const std::size_t bar = gap.find('|'); bar != std::string_view::npos) {
      text += is_plural ? gap.substr(bar + 1) : gap.substr(0, bar);
      continue;
    }
    if (values.empty()) throw std::logic_error("a value is missing after: " + text);
    const ValueWriter writer{calendar,
                             namer,
                             gap.starts_with('"'),
                             gap.starts_with("\"meeting"),
                             parse_number<std::size_t>(gap.substr(gap.find(':') + 1)),
                             is_plural};
    text += std::visit(writer, values.front());
    values = values.subspan(1);
  }
  return text.append(sentence);
}

}  // namespace almanac
