#include "common/support/option.hpp"

namespace almanac {

std::size_t choose_word(const std::string& what, const std::string& typed, const std::vector<std::string>& words) {
  for (std::size_t position = 0; position < words.size(); ++position) {
    if (equal_ignoring_case(words[position], typed)) return position;
  }
  throw InputError("{}: {} is not one of {}.{}", what, in_quotes(typed), joined(words), suggestion(typed, words));
}

}  // namespace almanac
