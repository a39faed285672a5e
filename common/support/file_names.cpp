#include "common/support/file_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "common/support/text.hpp"

namespace almanac {
namespace {

// Writes each byte for which `is_plain(byte, position)` is false as %XX.
template <class Predicate>
std::string escaped_name(std::string_view text, Predicate is_plain) {
  constexpr std::size_t kLongest = 200;
  std::string name;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    name += byte >= 0x80 || std::isalnum(byte) != 0 || byte == '_' || is_plain(text[at], at)
                ? std::string(1, text[at])
                : fmt::format("%{:02X}", byte);
  }
  if (name.size() <= kLongest) return name;
  name.resize(find_invalid_utf8(name.substr(0, kLongest)).value_or(kLongest));
  return fmt::format("{}~{:x}", name, std::hash<std::string_view>{}(text));
}

bool is_windows_device(std::string_view stem) {
  const std::string name = upper_case(trimmed(stem));
  const bool numbered = name.size() == 4 && name.back() >= '0' && name.back() <= '9';
  return name == "CON" || name == "PRN" || name == "AUX" || name == "NUL" ||
         (numbered && (name.starts_with("COM") || name.starts_with("LPT")));
}

}  // namespace

std::string file_name_for(std::string_view text) {
  std::string name = escaped_name(text, [](char c, std::size_t at) {
    return at > 0 && std::string_view(" -.,'()&+@").find(c) != std::string_view::npos;
  });
  const std::size_t stem = std::min(name.size(), name.find('.'));
  return is_windows_device(name.substr(0, stem)) ? name.insert(stem, "~") : name;
}

std::string first_file_name_for(std::string_view text) {
  return escaped_name(text, [](char c, std::size_t at) { return at > 0 && (c == '-' || c == '.'); });
}

}  // namespace almanac
