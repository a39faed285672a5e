#include "common/formats/plans/directory.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "common/formats/plans/unicode.hpp"
#include "common/support/text.hpp"

namespace almanac {

void Directory::add(const Field& name, std::size_t number) {
  names_.push_back(name.text);
  if (numbers_.try_emplace(folded(name.text), number).first->second == number) return;
  name.complain(fmt::format("another {} is called {} too. Tell them apart.", kind_, in_quotes(name.text)));
}

std::optional<std::size_t> Directory::find(const std::string& typed) const {
  const std::string name = folded(typed);
  auto found = numbers_.find(name);
  // "Ana <ana@example.org>", as mail programs copy it.
  if (const std::size_t bracket = name.rfind('<'); found == numbers_.end() && bracket != std::string::npos &&
                                                   name.ends_with('>') && name.find_first_of("<>") == bracket) {
    found = numbers_.find(name.substr(bracket + 1, name.size() - bracket - 2));
  }
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::size_t> Directory::look_up(const Field* field) const {
  std::vector<std::size_t> found;
  for (const Field* item : field == nullptr ? std::vector<const Field*>{} : field->items()) {
    if (item->kind == Field::Kind::text || item->scalar()) look_up_text(*item, item->text, 0, found);
  }
  return found;
}

// Splits at the strongest separator first, and further only where a part is no known name. So "Rossi, Ana; Patel, Raj"
// is two people.
void Directory::look_up_text(const Field& field, const std::string& text, std::size_t separator,
                             std::vector<std::size_t>& found) const {
  constexpr std::array<std::string_view, 8> kSeparators{"\n", "\r", ";", "|", ",", " and ", "&", "/"};
  if (trimmed(text).empty()) return;
  const bool may_be_several = text.find('<') != std::string::npos && separator <= 3;
  if (const auto number = may_be_several && !numbers_.contains(folded(text)) ? std::nullopt : find(text)) {
    if (std::ranges::count(found, *number) == 0) found.push_back(*number);
  } else if (separator == kSeparators.size()) {
    field.complain(fmt::format("unknown {} {}.{} Correct the name, or add it to the plan.", kind_,
                               in_quotes(trimmed(text)), suggestion(trimmed(text), names_)));
  } else {
    const std::string_view mark = kSeparators.at(separator);
    for (std::size_t from = 0, to = 0; from <= text.size(); from = to + mark.size()) {
      to = std::min(text.size(), text.find(mark, from));
      look_up_text(field, text.substr(from, to - from), separator + 1, found);
    }
  }
}

}  // namespace almanac
