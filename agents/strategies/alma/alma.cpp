#include "agents/strategies/alma/alma.hpp"

#include "agents/strategies/alma/alma_conductor.hpp"
#include "agents/strategies/alma/alma_event.hpp"
#include "agents/strategies/alma/alma_options.hpp"
#include "agents/strategies/alma/alma_totals.hpp"
#include "agents/strategies/rounds/booking_owner.hpp"

namespace almanac {

Strategy alma_strategy() {
  return {.name = "alma",
          .make_event_side = &make_side<EventSide, AlmaEvent>,
          .make_owner_side = &make_side<OwnerSide, BookingOwner>,
          .make_conductor = &make_side<Conductor, AlmaConductor>,
          .options = alma_options(),
          .make_tallier = &make_side<Tallier, AlmaTallier>,
          .make_totals_conductor = &make_totals_conductor<AlmaTotalsConductor>};
}

}  // namespace almanac
