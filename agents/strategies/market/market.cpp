#include "agents/strategies/market/market.hpp"

#include "agents/strategies/market/market_conductor.hpp"
#include "agents/strategies/market/market_event.hpp"
#include "agents/strategies/market/market_owner.hpp"
#include "agents/strategies/market/market_totals.hpp"

namespace almanac {

Strategy market_strategy() {
  return {.name = "market",
          .make_event_side = &make_side<EventSide, market::MarketEvent>,
          .make_owner_side = &make_side<OwnerSide, market::MarketOwner>,
          .make_conductor = &make_side<Conductor, market::MarketConductor>,
          .anytime = true,
          .proves_bound = true,
          .options = {.set_defaults = use_least_effort,
                      .own = {effort_option()},
                      .can_act_at_random = false,
                      .weighs_wishes = true},
          .shortlists_rooms = true,
          .make_tallier = &make_side<Tallier, market::MarketTallier>,
          .make_totals_conductor = &make_totals_conductor<market::MarketTotalsConductor>};
}

}  // namespace almanac
