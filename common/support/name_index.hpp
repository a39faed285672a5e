#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_map>

#include "common/support/ids.hpp"
#include "common/support/text.hpp"

namespace almanac {

// Numbers names in the order in which they are first met.
template <class Key>
class NameIndex {
 public:
  NameIndex() = default;

  template <class Named>
  explicit NameIndex(const IdVector<Key, Named>& items) {
    for (const Named& item : items) intern(item.id);
  }

  Key intern(const std::string& name) {
    const auto [entry, added] = keys_.try_emplace(name, Key(names_.size()));
    if (added) names_.push_back(name);
    return entry->second;
  }

  // False if the name was there already.
  bool add(const std::string& name) {
    const std::size_t before = names_.size();
    return intern(name).value == before;
  }

  std::optional<Key> find(const std::string& name) const {
    const auto entry = keys_.find(name);
    return entry == keys_.end() ? std::nullopt : std::optional(entry->second);
  }

  // A JSON instance may have ids that differ only in letter case, and such a one must be given exactly.
  std::optional<Key> find_in_any_case(const std::string& name) const {
    const auto is_alike = [&](const std::string& other) { return equal_ignoring_case(other, name); };
    if (keys_.contains(name) || std::ranges::count_if(names_, is_alike) != 1) return find(name);
    return Key(std::ranges::find_if(names_, is_alike) - names_.begin());
  }

  // `unknown person "anna". Did you mean "ana"?`
  std::string unknown(std::string_view kind, const std::string& name) const {
    return fmt::format("unknown {} {}.{}", kind, in_quotes(name), suggestion(name, names_));
  }

  const IdVector<Key, std::string>& names() const { return names_; }

 private:
  std::unordered_map<std::string, Key> keys_;
  IdVector<Key, std::string> names_;
};

}  // namespace almanac
