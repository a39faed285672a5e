#include "agents/strategies/market/owner_days.hpp"

namespace almanac::market {

OwnerDays::OwnerDays(const OwnerBrief& brief)
    : ranges_(brief.days.workdays), comfort_(brief.settings.privacy().hide_busy() ? Comfort() : brief.days.comfort) {
  for (const SlotRange& range : ranges_) days_.emplace_back(range, comfort_, brief.busy);
  for (const Invitation& invitation : brief.invitations) lengths_.push_back(invitation.length);
}

void OwnerDays::set_starts(std::vector<std::vector<Slot>> starts) {
  starts_ = std::move(starts);
  stretches_.resize(days_.size());
  for (std::uint32_t invitation = 0; invitation < starts_.size(); ++invitation) {
    for (std::uint32_t nth = 0; nth < starts_[invitation].size(); ++nth) {
      const Slot start = starts_[invitation][nth];
      for_each_part({start, start + lengths_[invitation]}, [&](std::size_t day, const SlotRange& /*part*/) {
        std::vector<Stretch>& stretches = stretches_[day];
        if (stretches.empty() || stretches.back().invitation != invitation) stretches.push_back({invitation, nth, nth});
        ++stretches.back().end;
      });
    }
  }
}

}  // namespace almanac::market
