#pragma once

#include <charconv>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace almanac {

// The offset of the first byte that is not well-formed UTF-8.
std::optional<std::size_t> find_invalid_utf8(std::string_view text);

// U+FFFD for what is no character, such as half of a surrogate pair.
std::string utf8_of(char32_t code_point);

// Users' text made safe for a terminal: control characters and direction overrides become escapes.
std::string printable(std::string_view text);

// Printable, in quotes, and shortened if long: for naming a value in a message.
std::string in_quotes(std::string_view text);

// The columns that the text fills on a terminal.
std::size_t display_width(std::string_view text);

// The longest beginning of at most so many bytes that splits no character.
std::string_view utf8_prefix(std::string_view text, std::size_t most_bytes);

std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);
std::string_view trimmed(std::string_view text);
std::string replaced(std::string_view text, std::string_view old_part, std::string_view new_part);
std::vector<std::string> split(std::string_view text, char separator);
std::string joined(std::span<const std::string> items, std::string_view separator = ", ");

// "a, b and c", or "a, b and 7 more" past `most` items.
std::string listed(std::span<const std::string> items, std::size_t most = 8);

// "1 meeting", "1,200 meetings".
std::string counted(std::size_t count, std::string_view one, std::string_view many = {});
std::string with_commas(std::size_t number);

// ` Did you mean "x"?` for the closest of `known`, or nothing if none is close.
std::string suggestion(std::string_view typed, std::span<const std::string> known);

// The whole text as a decimal number.
template <class Number>
std::optional<Number> parse_number(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace almanac
