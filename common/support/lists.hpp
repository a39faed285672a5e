#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <vector>

namespace almanac {

template <class Item, class Items, class Projection = std::identity>
bool is_in(const Item& item, const Items& items, Projection projection = {}) {
  return std::ranges::find(items, item, projection) != std::ranges::end(items);
}

// The function's result for each item, in order.
template <class Items, class Function>
auto mapped(const Items& items, const Function& function) {
  std::vector<std::remove_cvref_t<std::invoke_result_t<Function, decltype(*std::begin(items))>>> results;
  results.reserve(std::size(items));
  for (const auto& item : items) results.push_back(std::invoke(function, item));
  return results;
}

// Visits each key under which two ordered maps differ, with a pointer to either value. One that is missing is null.
template <class Map, class Visitor>
void for_each_difference(const Map& before, const Map& after, const Visitor& visit) {
  const typename Map::mapped_type* none = nullptr;
  auto old = before.begin();
  for (const auto& [key, value] : after) {
    for (; old != before.end() && old->first < key; ++old) visit(old->first, &old->second, none);
    const auto* was = old != before.end() && old->first == key ? &(old++)->second : none;
    if (was == nullptr || *was != value) visit(key, was, &value);
  }
  for (; old != before.end(); ++old) visit(old->first, &old->second, none);
}

// The item whose key is the most frequent, and of several such the first. There must be an item.
template <class Item, class Projection = std::identity>
const Item& commonest(const std::vector<Item>& items, Projection key = {}) {
  std::map<std::remove_cvref_t<std::invoke_result_t<Projection, const Item&>>, std::size_t> counts;
  for (const Item& item : items) ++counts[std::invoke(key, item)];
  return *std::ranges::max_element(items, {}, [&](const Item& item) { return counts[std::invoke(key, item)]; });
}

// The position of the first item of a sorted sequence that is not below `key`. Unlike std::lower_bound it does not
// branch on the data, which matters in look-ups that every message makes.
template <class Sequence, class Key, class Projection = std::identity>
std::size_t first_not_below(const Sequence& items, const Key& key, Projection projection = {}) {
  std::size_t first = 0;
  std::size_t left = items.size();
  if (left == 0) return 0;
  for (; left > 1; left -= left / 2)
    first += left / 2 * static_cast<std::size_t>(std::invoke(projection, items[first + left / 2 - 1]) < key);
  return first + static_cast<std::size_t>(std::invoke(projection, items[first]) < key);
}

}  // namespace almanac
