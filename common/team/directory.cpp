#include "common/team/directory.hpp"

#include <fmt/core.h>

#include <set>

#include "common/support/limits.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

std::set<std::string> words_of(const std::string& name) {
  const std::vector<std::string> words = split(folded(replaced(name, ",", " ")), ' ');
  return {words.begin(), words.end()};
}

}  // namespace

bool Directory::add(const std::string& name, std::size_t number) {
  names_.push_back(name);
  size_ = std::max(size_, number + 1);
  return numbers_.try_emplace(folded(name), number).first->second == number;
}

bool Directory::has(const std::string& name) const { return numbers_.contains(folded(name)); }

bool Directory::knows(const std::string& name) const { return has(name) || groups_.contains(folded(name)); }

void Directory::add_groups(const std::vector<Team::Group>& groups, Mistakes& mistakes) {
  for (std::size_t index = 0; index < groups.size(); ++index) {
    const Team::Group& group = groups[index];
    names_.push_back(group.name);
    if (has(group.name) || !groups_.try_emplace(folded(group.name), Group{&group, index}).second)
      mistakes.add(Wrong::group_name_taken, {"groups", index}, group.name);
    if (group.members.empty()) mistakes.add(Wrong::empty_group, {"groups", index}, group.name);
  }
  if (const auto [everyone, added] = groups_.try_emplace("everyone"); added) {
    for (std::size_t number = 0; number < size_; ++number) everyone->second.members.push_back({number});
  }
  for (auto& [name, group] : groups_) members_of(group, {"groups", group.index}, mistakes);
}

const std::vector<Directory::Mention>& Directory::members_of(Group& group, const FieldPath& mention,
                                                             Mistakes& mistakes) {
  if (group.stated == nullptr) return group.members;
  if (group.is_being_read) {
    mistakes.add(Wrong::group_in_itself, mention, group.stated->name);
  } else if (depth_ >= limits::kNesting) {
    mistakes.add(Wrong::groups_too_deep, mention, limits::kNesting);
  } else {
    group.is_being_read = true;
    ++depth_;
    group.members = look_up(group.stated->members, {"groups", group.index}, mistakes);
    --depth_;
    group.stated = nullptr;
  }
  return group.members;
}

std::vector<Directory::Mention> Directory::look_up(const std::vector<std::string>& names, const FieldPath& path,
                                                   Mistakes& mistakes) {
  std::vector<Mention> found;
  std::map<std::size_t, std::size_t> positions;
  const auto mention = [&](std::size_t number, std::size_t group_size) {
    const auto [position, is_new] = positions.try_emplace(number, found.size());
    Mention& kept = is_new ? found.emplace_back(Mention{number, group_size}) : found[position->second];
    kept.group_size = std::min(kept.group_size, group_size);
  };
  for (const std::string& name : names) {
    const std::string plain = folded(name);
    if (const auto number = numbers_.find(plain); number != numbers_.end()) {
      mention(number->second, 0);
    } else if (const auto group = groups_.find(plain); group != groups_.end()) {
      const std::vector<Mention>& members = members_of(group->second, path, mistakes);
      if ((named_by_groups_ += members.size()) > limits::kListItems)
        mistakes.add(Wrong::groups_too_large, path, limits::kListItems);
      for (const Mention& member : members) mention(member.number, members.size());
    } else {
      mistakes.add(path.key == "after" ? Wrong::unknown_meeting : Wrong::unknown_name, path, kind_, name,
                   hint_for(name));
    }
  }
  return found;
}

std::string Directory::hint_for(const std::string& unknown) const {
  constexpr std::size_t kMostSuggested = 4;
  // Someone may have typed only a first name, or the last name first.
  const std::set<std::string> words = words_of(unknown);
  std::vector<std::string> fitting;
  for (const std::string& name : names_) {
    if (std::ranges::includes(words_of(name), words)) fitting.push_back(in_quotes(name));
  }
  std::string hint = suggestion(unknown, names_);
  if (!fitting.empty())
    hint = fmt::format(" Did you mean {}{}?", fitting.size() > 1 ? "one of " : "", listed(fitting, kMostSuggested));
  if (!groups_.empty() && (folded(unknown) == "all" || folded(unknown) == "everybody"))
    hint = R"( Did you mean "everyone"?)";
  return hint;
}

}  // namespace almanac
