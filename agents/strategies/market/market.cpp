#include "agents/strategies/market/market.hpp"

#include "agents/strategies/market/market_conductor.hpp"
#include "agents/strategies/market/market_event.hpp"
#include "agents/strategies/market/market_owner.hpp"

namespace almanac {

Strategy market_strategy() {
  return {"market",
          &make_side<EventSide, market::MarketEvent>,
          &make_side<OwnerSide, market::MarketOwner>,
          &make_side<Conductor, market::MarketConductor>,
          /*anytime=*/true,
          /*proves_bound=*/true};
}

}  // namespace almanac
