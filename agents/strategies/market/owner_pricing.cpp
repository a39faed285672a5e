#include "agents/strategies/market/owner_pricing.hpp"

#include <algorithm>
#include <cmath>

#include "agents/strategies/market/market.hpp"
#include "agents/strategies/market/parameters.hpp"

namespace almanac::market {

void OwnerPricing::hear(std::size_t invitation, const proto::market::Demand& demanded) {
  const bool laid_out = !first_range_.empty();
  const std::size_t starts =
      laid_out ? first_range_[invitation + 1] - first_range_[invitation] : demanded.starts_size();
  const std::span shares(demanded.shares().data(), demanded.shares_size());
  demand(
      shares.size() == starts && std::ranges::all_of(shares, [](std::uint32_t share) { return share <= kWholeShare; }),
      "the shares are out of range");
  demand(demanded.heat() > 0 && demanded.heat() <= kFullPreference, "the heat is out of range");
  Slot previous = -1;
  for (const Slot start : demanded.starts()) {
    demand(
        start > std::exchange(previous, start) && brief_.calendar.holds(start, brief_.invitations[invitation].length),
        "a start is out of range or order");
  }
  heat_ = demanded.heat();
  if (laid_out) return add_demand(invitation, shares);
  starts_[invitation].assign(demanded.starts().begin(), demanded.starts().end());
  first_shares_[invitation].assign(shares.begin(), shares.end());
}

void OwnerPricing::lay_out(PricePoints& points) {
  points = PricePoints(brief_, starts_);
  points_.resize(points.size() + 1);
  running_total_.resize(points.size() + 1);
  first_range_.push_back(0);
  if (days_ != nullptr) {
    days_->set_starts(starts_);
    day_pricing_.emplace(brief_, *days_);
  }
  for (std::size_t invitation = 0; invitation < starts_.size(); ++invitation) {
    for (const Slot start : starts_[invitation]) ranges_.push_back(points.covered(invitation, start));
    first_range_.push_back(ranges_.size());
    add_demand(invitation, first_shares_[invitation]);
  }
  ranges_.shrink_to_fit();
  starts_.clear();
  first_shares_.clear();
}

void OwnerPricing::add_demand(std::size_t invitation, std::span<const std::uint32_t> shares) {
  if (day_pricing_) day_pricing_->add_demand(invitation, shares);
  const PricePoints::Range* range = ranges_.data() + first_range_[invitation];
  for (const std::int64_t share : shares) {
    const auto [first, end] = *range++;
    points_[first].demand += share;
    points_[end].demand -= share;
    points_[first].breadth += share * (end - first);
    points_[end].breadth -= share * (end - first);
  }
}

// Under a softmax, demand falls by a factor of e when a start's price rises by the heat at each attendee. So the step
// is the heat times the logarithm of the demand, divided by the mean number of points that a wanted start covers, as
// all of those rise together.
void OwnerPricing::adjust(Point& point, std::int64_t demanded, std::int64_t breadth) const {
  if (point.price == 0 && demanded <= kWholeShare) return;

  constexpr Utility kDearest = 1000 * Utility{kFullPreference};  // Far above any useful price; only against overflow.
  const auto wanted = static_cast<double>(demanded + 1);
  const double step = heat_ * std::max(kParameters.least_log_demand, std::log(wanted / kWholeShare)) * wanted /
                      static_cast<double>(breadth + 1);
  point.velocity = (step * point.velocity < 0 ? 0 : kParameters.momentum * point.velocity) + step;
  point.price = std::clamp<Utility>(point.price + static_cast<Utility>(point.velocity), 0, kDearest);
  if (point.price == 0) point.velocity = 0;
}

void OwnerPricing::answer(PricePoints& points, Answers& answers) {
  if (first_range_.empty()) lay_out(points);
  std::int64_t demanded = 0;
  std::int64_t breadth = 0;
  for (std::size_t point = 0; point + 1 < points_.size(); ++point) {
    demanded += std::exchange(points_[point].demand, 0);
    breadth += std::exchange(points_[point].breadth, 0);
    adjust(points_[point], demanded, breadth);
    running_total_[point + 1] = running_total_[point] + points_[point].price;
  }
  points_.back() = {};
  if (day_pricing_) day_pricing_->adjust(heat_);
  if (running_total_.back() > 0 || day_pricing_) send_prices(answers);
  if (brief_.settings.sealed() && is_person(brief_.invitations.front().role)) state_totals(answers.figures());
}

template <class Message>
void OwnerPricing::state_totals(Message& message) const {
  message.set_total(running_total_.back());
  if (!day_pricing_) return;
  message.set_day_income(day_pricing_->income());
  message.set_day_prices(day_pricing_->gross_income());
}

void OwnerPricing::send_prices(Answers& answers) const {
  bool total_told = is_uncounted_ || brief_.settings.sealed();
  for (std::size_t invitation = 0; invitation + 1 < first_range_.size(); ++invitation) {
    const std::span ranges(ranges_.data() + first_range_[invitation], ranges_.data() + first_range_[invitation + 1]);
    if (ranges.empty()) continue;
    proto::market::Prices& prices = *answers.to(invitation).mutable_prices();
    prices.set_uncounted(is_uncounted_);
    if (!std::exchange(total_told, true)) state_totals(prices);
    if (day_pricing_) day_pricing_->tell_prices(invitation, prices);
    if (running_total_.back() == 0) continue;
    prices.mutable_starts()->Reserve(static_cast<int>(ranges.size()));
    Utility* price = prices.mutable_starts()->AddNAlreadyReserved(static_cast<int>(ranges.size()));
    // The cap can only understate a price, which raises a surplus, and so keeps the bound true.
    for (const auto [first, end] : ranges) *price++ = std::min(running_total_[end] - running_total_[first], kMostPrice);
  }
}

}  // namespace almanac::market
