#include "common/support/links.hpp"

#include <algorithm>
#include <array>

#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {

bool is_link(std::string_view text) {
  constexpr std::array<std::string_view, 4> kHarmful{"javascript", "vbscript", "data", "file"};
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon < 2 || colon + 1 == text.size()) return false;
  const std::string scheme = lower_case(text.substr(0, colon));
  return scheme.front() >= 'a' &&
         scheme.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789+-") == std::string::npos &&
         !is_in(scheme, kHarmful) && std::ranges::none_of(text, [](unsigned char c) { return c <= ' ' || c == 0x7F; });
}

}  // namespace almanac
