#include "agents/strategies/registry.hpp"

#include <algorithm>

#include "agents/strategies/alma/alma.hpp"
#include "agents/strategies/alma_learning/alma_learning.hpp"
#include "agents/strategies/distributed_greedy/distributed_greedy.hpp"
#include "agents/strategies/dsa/dsa.hpp"
#include "agents/strategies/market/market.hpp"
#include "agents/strategies/msrac/msrac.hpp"

namespace almanac {

const std::vector<Strategy>& distributed_strategies() {
  static const std::vector<Strategy> table{
      alma_strategy(),  alma_learning_strategy(), market_strategy(), distributed_greedy_strategy(),
      msrac_strategy(), dsa_strategy(),
  };
  return table;
}

const Strategy* find_strategy(std::string_view name) {
  const auto found = std::ranges::find(distributed_strategies(), name, &Strategy::name);
  return found == distributed_strategies().end() ? nullptr : &*found;
}

}  // namespace almanac
