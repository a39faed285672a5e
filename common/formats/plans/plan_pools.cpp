#include "common/formats/plans/plan_parts.hpp"

#include "common/formats/plans/plan_values.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

struct TypedPool {
  int seats = 0;
  std::string names;
};

// Takes "2 of ", "any two of " or "any of " off the front of the text.
std::optional<int> take_count(std::string_view& text) {
  constexpr std::array<std::string_view, 10> kWords{"one", "two",   "three", "four", "five",
                                                    "six", "seven", "eight", "nine", "ten"};
  std::string_view rest = text;
  const auto take_word = [&] {
    rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of(" \t")));
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t:"));
    rest.remove_prefix(std::min(rest.size(), word.size() + 1));
    return lower_case(word);
  };
  std::string word = take_word();
  const bool is_any = word == "any";
  if (is_any) word = take_word();
  std::optional<int> count = word.size() <= 6 ? parse_number<int>(word) : std::nullopt;
  if (const auto* found = std::ranges::find(kWords, word); found != kWords.end()) count = 1 + (found - kWords.begin());
  if (count) word = take_word();
  if ((!count && !is_any) || (word != "of" && word != "from")) return std::nullopt;
  text = rest;
  return count.value_or(1);
}

// A count after any separator begins the next pool. So `[1 of Ana, Raj]`, which YAML takes for two items, is one.
std::vector<TypedPool> split_pools(std::string_view text) {
  constexpr std::array<std::string_view, 6> kPoolSeparators{"\n", ";", ",", "|", "+", " and "};
  std::vector<TypedPool> pools;
  for (std::string_view separator; !text.empty();) {
    if (const std::optional<int> count = take_count(text)) {
      pools.push_back({*count});
    } else if (pools.empty()) {
      return {};
    } else {
      pools.back().names += separator;
    }
    std::size_t end = 0;
    const auto is_here = [&](std::string_view mark) { return text.substr(end).starts_with(mark); };
    while (end < text.size() && std::ranges::none_of(kPoolSeparators, is_here)) ++end;
    separator = end < text.size() ? *std::ranges::find_if(kPoolSeparators, is_here) : "";
    pools.back().names += text.substr(0, end);
    text.remove_prefix(end + separator.size());
  }
  return pools;
}

}  // namespace

std::vector<Team::Pool> read_choose(const Field* field, const NameSplitter& people) {
  if (field == nullptr) return {};
  std::vector<std::string> items;
  for (const Field* item : field->items())
    items.push_back(item->kind == Field::Kind::text ? item->text : text_of(item));
  std::vector<Team::Pool> pools;
  for (const TypedPool& pool : split_pools(trimmed(joined(items, "\n")))) {
    const Field names{.kind = Field::Kind::text, .text = pool.names};
    pools.push_back({pool.seats, people.names_in(&names)});
  }
  if (pools.empty() && !items.empty() && !items.front().empty())
    field->complain(in_quotes(items.front()) + " does not say how many of whom. Write it as \"2 of Ana, Raj, Mei\".");
  return pools;
}

}  // namespace almanac
