#include "agents/strategies/msrac/msrac.hpp"

namespace almanac {
namespace {

void arrive_late(MeetingId meeting, proto::Settings& settings) {
  settings.add_late_events(AddressMap::address(meeting).value);
}

}  // namespace

Strategy msrac_strategy() {
  const Option late{.name = "--late",
                    .placeholder = "MEETING",
                    .help = "This meeting arrives while the others negotiate; may be repeated",
                    .repeatable = true};
  return {.name = "msrac",
          .make_event_side = &make_msrac_event,
          .make_owner_side = &make_msrac_owner,
          .make_conductor = &make_msrac_conductor,
          .options = {.own = {{"Options of msrac", late, nullptr, arrive_late}}, .heeds_time_limit = false}};
}

}  // namespace almanac
