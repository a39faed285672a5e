#include "common/formats/plans/plan_pools.hpp"

#include "common/formats/plans/plan_values.hpp"
#include "common/problem/rules/pools.hpp"
#include "common/support/limits.hpp"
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

void add_pool(const Field& field, int seats, const std::vector<Directory::Mention>& members, Meeting& meeting) {
  std::map<PersonId, std::size_t> positions;
  for (const Attendee& attendee : meeting.attendees) positions.emplace(attendee.person, positions.size());
  int choosable = 0;
  bool had_guests = false;
  for (const Directory::Mention& member : members) {
    const auto known = positions.find(PersonId(member.number));
    Attendee& attendee = known == positions.end()
                             ? meeting.attendees.emplace_back(Attendee{PersonId(member.number), true})
                             : meeting.attendees[known->second];
    if (!attendee.optional) continue;
    had_guests = had_guests || (known != positions.end() && attendee.is_guest());
    attendee.pools |= 1U << meeting.seats.size();
    ++choosable;
  }
  meeting.seats.push_back(seats);
  if (had_guests)
    field.problems->notice(field.place,
                           "some people are under both `optional` and `choose`. They come only if chosen.");
  if (seats < 1) field.complain("choose at least 1, or leave `choose` out.");
  if (seats > choosable)
    field.complain(fmt::format("this chooses {} from a pool of only {}{}. Add people to the pool, or choose fewer.",
                               seats, choosable,
                               choosable < std::ssize(members) ? ", without those who attend anyway" : ""));
}

}  // namespace

void read_choose(const Field& field, Directory& people, Meeting& meeting) {
  const std::size_t before = field.problems->count();
  std::vector<std::string> items;
  for (const Field* item : field.items()) items.push_back(item->kind == Field::Kind::text ? item->text : text_of(item));
  const std::vector<TypedPool> pools = split_pools(trimmed(joined(items, "\n")));
  if (field.problems->count() > before || items.empty()) return;
  if (pools.empty())
    return field.complain(in_quotes(items.front()) +
                          " does not say how many of whom. Write it as \"2 of Ana, Raj, Mei\".");
  if (pools.size() > limits::kPools)
    return field.complain(fmt::format("a meeting may choose from up to {} pools. Join some.", limits::kPools));
  for (const TypedPool& pool : pools) {
    const Field names{field.problems, field.place, field.key, Field::Kind::text, pool.names, {}, field.heading};
    const std::vector<Directory::Mention> members = people.look_up(&names);
    if (field.problems->count() > before) return;
    add_pool(field, pool.seats, members, meeting);
  }
  if (field.problems->count() == before && !can_fill_pools(meeting, [](const Attendee&) { return true; }))
    field.complain("these pools share so many people that someone would fill two seats. Add people, or choose fewer.");
}

}  // namespace almanac
