#pragma once

#include <cstddef>
#include <functional>

namespace almanac {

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
