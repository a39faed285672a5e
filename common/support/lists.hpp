#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <vector>

namespace almanac {

// The item whose key is the most frequent, and of several such the first. There must be an item.
template <class Item, class Projection = std::identity>
const Item& commonest(const std::vector<Item>& items, Projection key = {}) {
  std::map<std::remove_cvref_t<std::invoke_result_t<Projection, const Item&>>, std::size_t> counts;
  for (const Item& item : items) ++counts[std::invoke(key, item)];
  return *std::ranges::max_element(items, {}, [&](const Item& item) { return counts[std::invoke(key, item)]; });
}

}  // namespace almanac
