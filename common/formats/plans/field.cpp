#include "common/formats/plans/field.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/support/limits.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {

std::optional<std::string> Field::scalar() const {
  if (kind != Kind::text) {
    complain(fmt::format("{} needs one value here. If it holds a colon, comma or bracket, put it in quotes.",
                         key.empty() ? "this" : in_quotes(key)));
  } else if (text.size() > limits::kNameBytes) {
    complain(fmt::format("this is longer than the limit of {} bytes. Shorten it.", with_commas(limits::kNameBytes)));
  } else {
    return composed(text);
  }
  return std::nullopt;
}

std::vector<const Field*> Field::items() const {
  std::vector<const Field*> found;
  if (kind == Kind::text || kind == Kind::map) return {this};
  for (const Field& child : children) {
    if (child.kind != Kind::empty) found.push_back(&child);
  }
  return found;
}

bool Field::allow_keys(const std::vector<std::string>& keys) const {
  if (kind != Kind::map) {
    complain(fmt::format("expected lines of the form `key: value` here. The keys are {}.", listed(keys, keys.size())));
    return false;
  }
  for (const Field& child : children) {
    if (std::ranges::find(keys, plain_key(child.key)) != keys.end()) continue;
    const bool may_be_split_off = child.kind == Kind::empty && &child != &children.front();
    child.complain(fmt::format("unknown key {}.{}{} The keys here are {}.", in_quotes(child.key),
                               suggestion(child.key, keys),
                               may_be_split_off ? " Between { and }, a value with a comma needs quotation marks." : "",
                               listed(keys, keys.size())));
  }
  return true;
}

const Field* Field::find(std::string_view wanted) const {
  for (const Field& child : children) {
    if (child.kind != Kind::empty && plain_key(child.key) == wanted) return &child;
  }
  return nullptr;
}

const Field* Field::require(std::string_view wanted) const {
  const Field* found = find(wanted);
  if (found == nullptr) complain(fmt::format("\"{}\" is missing or empty. Add it.", wanted));
  return found;
}

std::optional<int> Field::integer(int least, int most) const {
  const std::optional<std::string> digits = scalar();
  if (!digits) return std::nullopt;
  // Spreadsheets write 12 as 12.0 or 12,00. Three zeros could be thousands.
  const std::size_t point = std::min(digits->find_first_of(".,"), digits->size());
  const std::string_view decimals = std::string_view(*digits).substr(std::min(point + 1, digits->size()));
  const bool is_whole = point == digits->size() || decimals == "0" || decimals == "00";
  const std::optional<int> value = is_whole ? parse_number<int>(digits->substr(0, point)) : std::nullopt;
  if (value && *value >= least && *value <= most) return value;
  complain(fmt::format("found {}. Write a whole number from {} to {} here.", in_quotes(*digits), least, most));
  return std::nullopt;
}

std::string plain_key(std::string_view key) {
  std::string plain = lower_case(trimmed(key));
  std::ranges::replace_if(
      plain, [](char c) { return c == ' ' || c == '-'; }, '_');
  return plain;
}

}  // namespace almanac
