#include "common/formats/calendars/content_lines.hpp"

#include <algorithm>

#include "common/support/text.hpp"

namespace almanac {
namespace {

std::size_t find_unquoted(std::string_view text, char wanted) {
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == wanted && !quoted) return at;
    quoted = quoted != (text[at] == '"');
  }
  return text.size();
}

}  // namespace

std::optional<std::string> ContentLine::parameter(std::string_view wanted) const {
  for (std::string_view rest = parameters; !rest.empty();) {
    rest.remove_prefix(1);
    const std::string_view item = rest.substr(0, find_unquoted(rest, ';'));
    rest.remove_prefix(item.size());
    const std::size_t equals = item.find('=');
    if (equals == std::string_view::npos || !equal_ignoring_case(trimmed(item.substr(0, equals)), wanted)) continue;
    std::string text(trimmed(item.substr(equals + 1)));
    std::erase(text, '"');
    return text;
  }
  return std::nullopt;
}

std::string ContentLine::keyword(std::string_view wanted) const { return lower_case(parameter(wanted).value_or("")); }

std::string_view without_mailto(std::string_view address) {
  constexpr std::string_view kScheme = "mailto:";
  return equal_ignoring_case(address.substr(0, kScheme.size()), kScheme) ? address.substr(kScheme.size()) : address;
}

std::string_view ContentLines::take_line() {
  constexpr std::string_view kEnd = "END:VCALENDAR";
  const std::size_t end = std::ranges::find_if(rest_, [](char c) { return c == '\r' || c == '\n'; }) - rest_.begin();
  // Files that were joined may lack a line end between them.
  const bool runs_on = end > kEnd.size() && equal_ignoring_case(rest_.substr(0, kEnd.size()), kEnd);
  const std::string_view line = rest_.substr(0, runs_on ? kEnd.size() : end);
  rest_.remove_prefix(line.size());
  if (runs_on) return line;
  for (const std::string_view ending : {"\r\r\n", "\r\n", "\r", "\n"}) {
    if (!rest_.starts_with(ending)) continue;
    rest_.remove_prefix(ending.size());
    break;
  }
  ++lines_read_;
  return line;
}

const ContentLine* ContentLines::next() {
  std::string_view text;
  while (text.empty()) {
    if (rest_.empty()) return nullptr;
    line_.number = lines_read_ + 1;
    unfolded_ = take_line();
    while (!rest_.empty() && !equal_ignoring_case(unfolded_, "END:VCALENDAR") &&
           std::string_view(" \t\r\n").find(rest_.front()) != std::string_view::npos) {
      if (const std::string_view more = take_line(); !more.empty()) unfolded_ += more.substr(1);
    }
    text = trimmed(unfolded_);
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);  // Files that were joined each bring their mark.
  }
  const std::size_t name_end = std::min(text.size(), text.find_first_of(";:"));
  const std::size_t colon = name_end + find_unquoted(text.substr(name_end), ':');
  line_.name = lower_case(trimmed(text.substr(0, name_end)));
  line_.parameters = text.substr(name_end, colon - name_end);
  line_.value = colon < text.size() ? std::optional(trimmed(text.substr(colon + 1))) : std::nullopt;
  return &line_;
}

}  // namespace almanac
