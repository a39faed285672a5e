#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace almanac {

// One unfolded line of an iCalendar file. libical's own parser keeps no line numbers, and passes over what it does not
// understand.
struct ContentLine {
  // A parameter's value in lower case; empty if the line has no such parameter.
  std::string keyword(std::string_view wanted) const;
  std::optional<std::string> parameter(std::string_view wanted) const;

  std::size_t number = 0;
  std::string name;  // In lower case.
  std::string_view parameters;
  std::optional<std::string_view> value;  // None if the line has no colon.
};

std::string_view without_mailto(std::string_view address);

class ContentLines {
 public:
  explicit ContentLines(std::string_view text) : rest_(text) {}

  // Valid until the next call; null at the end.
  const ContentLine* next();

  std::size_t lines_read() const { return lines_read_; }

 private:
  std::string_view take_line();

  std::string_view rest_;
  std::size_t lines_read_ = 0;
  std::string unfolded_;
  ContentLine line_;
};

}  // namespace almanac
