#include "agents/strategies/strategy.hpp"

#include "common/support/search.hpp"

namespace almanac {

Preference Invitation::true_value(Slot start) const {
  const std::size_t position = first_not_below(starts, start);
  return position < starts.size() && starts[position] == start ? values[position] : 0;
}

}  // namespace almanac
