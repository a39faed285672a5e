#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/formats/calendars/content_lines.hpp"

namespace almanac {

// An iCalendar component with all that it holds, for editing. Lines that nobody touches are written as they were read.
struct IcsComponent {
  struct Line {
    std::string parameter(std::string_view wanted) const {
      return ContentLine{.parameters = parameters}.parameter(wanted).value_or("");
    }

    std::string name;        // In upper case.
    std::string parameters;  // Each with its leading semicolon.
    std::string value;       // Still escaped.
  };

  // The first component of the text. What is damaged or nested too deeply ends it.
  static IcsComponent parse(std::string_view text);

  const Line* find(std::string_view wanted) const;
  // Empty if there is no such line.
  std::string value(std::string_view wanted) const { return find(wanted) == nullptr ? "" : find(wanted)->value; }
  // The same, with its escapes undone.
  std::string plain(std::string_view wanted) const;
  std::string text() const;

  std::string name;
  std::vector<Line> lines;
  std::vector<IcsComponent> children;
};

}  // namespace almanac
