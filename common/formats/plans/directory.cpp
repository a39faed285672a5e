#include "common/formats/plans/directory.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "common/formats/plans/mailboxes.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

constexpr std::array<std::string_view, 8> kSeparators{"\n", "\r", ";", "|", ",", " and ", "&", "/"};
constexpr std::size_t kComma = 4;

std::set<std::string> words_of(const std::string& name) {
  const std::vector<std::string> words = split(folded(replaced(name, ",", " ")), ' ');
  return {words.begin(), words.end()};
}

}  // namespace

void Directory::add(const Field& name, std::size_t number) {
  names_.push_back(name.text);
  size_ = std::max(size_, number + 1);
  if (numbers_.try_emplace(folded(name.text), number).first->second == number) return;
  name.complain(fmt::format("another {} is called {} too. Tell them apart.", kind_, in_quotes(name.text)));
}

std::optional<std::size_t> Directory::find(const std::string& typed) const {
  const auto found = numbers_.find(folded(typed));
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

void Directory::add_groups(const Field* groups) {
  if (groups != nullptr && groups->kind != Field::Kind::map)
    groups->complain("write each group as `engineers: [Ana, Raj]` here.");
  for (const Field& group :
       groups != nullptr && groups->kind == Field::Kind::map ? std::span(groups->children) : std::span<const Field>()) {
    names_.push_back(group.key);
    if (has(group.key) || !groups_.try_emplace(folded(group.key), Group{&group}).second)
      group.complain(
          fmt::format("a {} or another group is called {} too. Tell them apart.", kind_, in_quotes(group.key)));
    if (group.items().empty())
      group.complain(fmt::format("the group {} is empty. Name its members, or remove it.", in_quotes(group.key)));
  }
  if (const auto [everyone, added] = groups_.try_emplace("everyone"); added) {
    for (std::size_t number = 0; number < size_; ++number) everyone->second.members.push_back({number});
  }
  for (auto& [name, group] : groups_) {
    if (group.field != nullptr) members_of(group, *group.field);
  }
}

const std::vector<Directory::Mention>& Directory::members_of(Group& group, const Field& mention) {
  if (group.field == nullptr) return group.members;
  if (group.is_being_read) {
    mention.complain(
        fmt::format("this makes the group {} a member of itself. Take it out here.", in_quotes(group.field->key)));
  } else if (depth_ >= limits::kNesting) {
    mention.complain(
        fmt::format("groups lie within groups more than {} deep here. Name the members.", limits::kNesting));
  } else {
    group.is_being_read = true;
    ++depth_;
    group.members = look_up(group.field);
    --depth_;
    group.field = nullptr;
  }
  return group.members;
}

std::vector<Directory::Mention> Directory::look_up(const Field* field) {
  std::vector<Mention> all;
  for (const Field* item : field == nullptr ? std::vector<const Field*>{} : field->items()) {
    if (item->kind == Field::Kind::text || item->scalar()) look_up_text(*item, item->text, 0, all);
  }
  std::vector<Mention> found;
  std::map<std::size_t, std::size_t> positions;
  for (const Mention& mention : all) {
    const auto [position, is_new] = positions.try_emplace(mention.number, found.size());
    Mention& kept = is_new ? found.emplace_back(mention) : found[position->second];
    kept.group_size = std::min(kept.group_size, mention.group_size);
  }
  return found;
}

void Directory::complain_of_unknown(const Field& field, const std::string& typed) const {
  constexpr std::size_t kMostSuggested = 4;
  // Someone may have typed only a first name, or the last name first.
  const std::set<std::string> words = words_of(typed);
  std::vector<std::string> fitting;
  for (const std::string& name : names_) {
    if (std::ranges::includes(words_of(name), words)) fitting.push_back(in_quotes(name));
  }
  std::string hint = suggestion(typed, names_);
  if (!fitting.empty())
    hint = fmt::format(" Did you mean {}{}?", fitting.size() > 1 ? "one of " : "", listed(fitting, kMostSuggested));
  if (!groups_.empty() && (folded(typed) == "all" || folded(typed) == "everybody"))
    hint = R"( Did you mean "everyone"?)";
  field.complain(fmt::format("unknown {} {}.{} {}", kind_, in_quotes(typed), hint, cure_));
}

// An address decides who is meant, and else the name before it. Outlook puts no quotation marks around `Berg, Ida`, so
// an unknown word before a name with an address is taken for a part of that name.
void Directory::look_up_pasted(const Field& field, const std::string& text, std::vector<Mention>& found) {
  const std::vector<Mailbox> mailboxes = parse_mailboxes(text);
  for (std::size_t nth = 0; nth < mailboxes.size(); ++nth) {
    Mailbox mailbox = mailboxes[nth];
    if (mailbox.address.empty() && nth + 1 < mailboxes.size() && !mailboxes[nth + 1].address.empty()) {
      const Mailbox whole{mailbox.name + ", " + mailboxes[nth + 1].name, mailboxes[nth + 1].address};
      if (has(whole.name) || (!has(mailbox.name) && !groups_.contains(folded(mailbox.name)))) {
        mailbox = whole;
        ++nth;
      }
    }
    if (mailbox.address.empty()) {
      look_up_text(field, mailbox.name, kComma + 1, found);
    } else if (const auto number = has(mailbox.address) ? find(mailbox.address) : find(mailbox.name)) {
      found.push_back({*number});
    } else {
      complain_of_unknown(field, mailbox.name.empty() ? mailbox.address : mailbox.name);
    }
  }
}

// Splits at the strongest separator first, and further only where a part is no known name. So "Rossi, Ana; Patel, Raj"
// is two people.
void Directory::look_up_text(const Field& field, const std::string& text, std::size_t separator,
                             std::vector<Mention>& found) {
  if (trimmed(text).empty()) return;
  if (const auto number = find(text)) {
    found.push_back({*number});
  } else if (const auto group = groups_.find(folded(text)); group != groups_.end()) {
    const std::vector<Mention>& members = members_of(group->second, field);
    if ((named_by_groups_ += members.size()) > limits::kListItems)
      throw TooManyProblems("{}: groups stand for more than the limit of {} names in all. Divide the plan.",
                            field.place, with_commas(limits::kListItems));
    for (const Mention& member : members) found.push_back({member.number, members.size()});
  } else if (separator == kSeparators.size()) {
    complain_of_unknown(field, std::string(trimmed(text)));
  } else if (separator == kComma && text.find_first_of("<\"") != std::string::npos) {
    look_up_pasted(field, text, found);
  } else {
    const std::string_view mark = kSeparators.at(separator);
    for (std::size_t from = 0, to = 0; from <= text.size(); from = to + mark.size()) {
      to = std::min(text.size(), text.find(mark, from));
      look_up_text(field, text.substr(from, to - from), separator + 1, found);
    }
  }
}

}  // namespace almanac
