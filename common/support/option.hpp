#pragma once

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {

// A command-line option as --help shows it. A name without leading dashes is a positional argument.
struct Option {
  std::string name;
  std::string placeholder;
  std::string help;
  bool required = false;
  bool repeatable = false;
};

// The position of `typed` among `words`, in any letter case. The error lists them.
std::size_t choose_word(const std::string& what, const std::string& typed, const std::vector<std::string>& words);

// The value typed for a numeric option. The error states the range.
template <class Number>
Number number_in_range(const std::string& what, const std::string& typed, Number least, Number most) {
  const std::optional<Number> value = parse_number<Number>(typed);
  if (value && *value >= least && *value <= most) return *value;
  throw InputError("{} takes a {}number from {} to {}, not {}", what, std::is_integral_v<Number> ? "whole " : "", least,
                   most, in_quotes(typed));
}

}  // namespace almanac
