#include "agents/strategies/alma/alma.hpp"

#include "agents/strategies/alma/alma_conductor.hpp"
#include "agents/strategies/alma/alma_event.hpp"
#include "agents/strategies/rounds/booking_owner.hpp"

namespace almanac {

Strategy alma_strategy() {
  return {"alma", &make_side<EventSide, AlmaEvent>, &make_side<OwnerSide, BookingOwner>,
          &make_side<Conductor, AlmaConductor>};
}

proto::AlmaSettings tuned_alma_settings() {
  proto::AlmaSettings settings;
  settings.set_back_off(proto::AlmaSettings::LOGISTIC);
  settings.set_gamma(15.72);
  settings.set_k(13);
  settings.set_scaling(proto::AlmaSettings::TOP_UTILITY);
  settings.set_monitor_same(true);
  settings.set_monitor_next(true);
  settings.set_revisit(true);
  settings.set_flatten_rounds(10'000);
  settings.set_mu(0.46);
  settings.set_sigma(0.2);
  // The thesis states no values for these two.
  settings.set_lambda(3);
  settings.set_epsilon(0.05);
  // Reached only with a curve so steep, and so little flattening, that rivals never part.
  settings.set_max_rounds(200'000);
  return settings;
}

}  // namespace almanac
