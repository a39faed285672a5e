#include "agents/strategies/market/owner_days.hpp"

namespace almanac::market {

OwnerDays::OwnerDays(const OwnerBrief& brief)
    : ranges_(brief.days.workdays), comfort_(brief.settings.privacy().hide_busy() ? Comfort() : brief.days.comfort) {
  for (const SlotRange& range : ranges_) days_.emplace_back(range, comfort_, brief.busy);
}

}  // namespace almanac::market
