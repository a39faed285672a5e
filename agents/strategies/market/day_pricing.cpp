#include "agents/strategies/market/day_pricing.hpp"

#include <numeric>

#include "agents/strategies/market/market.hpp"
#include "agents/strategies/market/parameters.hpp"

namespace almanac::market {
namespace {

constexpr Slot kLongestSearchedDay = 300;
constexpr double kDearestSlot = 100.0 * kFullPreference;  // Far above any useful price; only against overflow.

}  // namespace

DayPricing::DayPricing(const OwnerBrief& brief, const OwnerDays& days)
    : brief_(brief), owner_days_(days), days_(days.size()) {
  for (std::size_t invitation = 0; invitation < brief.invitations.size(); ++invitation) {
    if (!days.starts(invitation).empty())
      longest_stay_ = std::min(longest_stay_ + brief.invitations[invitation].length, brief.calendar.slots());
    if (brief.invitations[invitation].role == Role::member && days.comfort().chosen > 0)
      choosable_ = std::min(choosable_ + brief.invitations[invitation].length, brief.calendar.slots());
    for (const Slot start : days.starts(invitation)) {
      days.for_each_part(brief.invitations[invitation].span_at(start).slots(),
                         [&](std::size_t number, const SlotRange& part) {
                           days_[number].bookable.resize(days[number].range().size());
                           std::fill_n(days_[number].bookable.begin() + part.first, part.size(), true);
                         });
    }
  }
  Comfort shape = days.comfort();
  shape.load = shape.visit = 0;
  for (std::size_t number = 0; number < days_.size(); ++number) {
    Day& day = days_[number];
    if (day.bookable.empty()) continue;
    const Workday& workday = days[number];
    const Slot size = workday.range().size();
    for (const SlotRange& busy : workday.busy())
      std::fill_n(day.bookable.begin() + (busy.first - workday.range().first), busy.size(), false);
    if (shape.any() && size <= kLongestSearchedDay) day.patterns.emplace(workday, days.comfort(), day.bookable);
    day.busy = workday.shape({}).taken;
    day.allowance = static_cast<Slot>(std::ranges::count(day.bookable, true));
    if (brief.days.has_limit()) day.allowance = std::min(day.allowance, brief.rules().allowance(workday.range()));
    day.demand.resize(size + 1);
    day.prices.resize(size);
    day.velocities.resize(size);
    day.running_total.resize(size + 1);
  }
}

void DayPricing::add_demand(std::size_t invitation, std::span<const std::uint32_t> shares) {
  const Slot length = brief_.invitations[invitation].length;
  if (brief_.invitations[invitation].role == Role::member) {
    const std::int64_t demanded = std::accumulate(shares.begin(), shares.end(), std::int64_t{0}) * length;
    chosen_demand_ += demanded;
    chosen_breadth_ += demanded * std::min(length, kLongestSearchedDay);
  }
  owner_days_.for_each_part_of_starts(invitation, [&](std::size_t nth, std::size_t number, const SlotRange& part) {
    Day& day = days_[number];
    day.demand[part.first] += shares[nth];
    day.demand[part.end] -= shares[nth];
    day.breadth += std::int64_t{shares[nth]} * std::min(part.size(), kLongestSearchedDay) * part.size();
  });
}

void DayPricing::adjust(double heat) {
  income_ = gross_income_ = 0;
  if (choosable_ > 0) adjust_chosen(heat);

  for (std::size_t number = 0; number < days_.size(); ++number) {
    Day& day = days_[number];
    if (day.bookable.empty()) continue;
    std::partial_sum(day.demand.begin(), day.demand.end(), day.demand.begin());
    if (day.patterns) adjust_shape(day, heat);
    adjust_load(
        day, static_cast<double>(std::accumulate(day.demand.begin(), day.demand.end(), std::int64_t{0})) / kWholeShare,
        heat);
    std::ranges::fill(day.demand, 0);
    day.breadth = 0;
    add_income(day, owner_days_[number]);
  }
}

void DayPricing::adjust_shape(Day& day, double heat) {
  const DayParameters& tuning = kDayParameters;
  std::vector<double> supply(day.prices.size());
  day.patterns->supply(day.prices, tuning.pattern_heat * heat, supply);
  // The slots of a start rise together, so the longer the starts, the shorter the step.
  const auto slots = static_cast<double>(std::accumulate(day.demand.begin(), day.demand.end(), std::int64_t{1}));
  const double length = std::sqrt(std::max(1.0, static_cast<double>(day.breadth) / slots));
  for (std::size_t slot = 0; slot < supply.size(); ++slot) {
    if (!day.bookable[slot]) continue;
    const double ratio = (static_cast<double>(day.demand[slot]) / kWholeShare + tuning.least_share) /
                         (supply[slot] + tuning.least_share);
    const double step = tuning.price_step * heat * std::clamp(std::log(ratio), -2.0, 2.0) / length;
    double& velocity = day.velocities[slot];
    velocity = (step * velocity < 0 ? 0 : tuning.momentum * velocity) + step;
    day.prices[slot] =
        static_cast<Utility>(std::clamp(static_cast<double>(day.prices[slot]) + velocity, -kDearestSlot, kDearestSlot));
  }
}

// Newton's steps: towards the cost of one more slot at the demanded load, and towards a demand within the limit.
void DayPricing::adjust_load(Day& day, double demanded, double heat) const {
  const double slope = 2 * static_cast<double>(owner_days_.comfort().load);
  const double yield =
      (static_cast<double>(day.breadth) / kWholeShare + 1) / heat;  // Demand lost for each unit of price.
  day.load_price +=
      (slope * (day.busy + demanded) - day.load_price) / (1 + slope * yield * kDayParameters.load_damping);
  if (brief_.days.has_limit())
    day.limit_price = std::max(0.0, day.limit_price + kDayParameters.limit_step * (demanded - day.allowance) / yield);
}

// As for a day's load.
void DayPricing::adjust_chosen(double heat) {
  const Comfort& comfort = owner_days_.comfort();
  const double slope = 2 * static_cast<double>(comfort.chosen);
  const double demanded = static_cast<double>(std::exchange(chosen_demand_, 0)) / kWholeShare;
  const double yield = (static_cast<double>(std::exchange(chosen_breadth_, 0)) / kWholeShare + 1) / heat;
  const auto price = static_cast<double>(chosen_price_);
  chosen_price_ = static_cast<Utility>(std::clamp(
      price + (slope * (comfort.chosen_before + demanded) - price) / (1 + slope * yield * kDayParameters.load_damping),
      0.0, kDearestSlot));
  for (Slot chosen = 1; chosen <= choosable_; ++chosen)
    income_ = std::max(income_, chosen_price_ * chosen - comfort.cost_of_chosen(chosen));
  gross_income_ = chosen_price_ * choosable_;
}

void DayPricing::add_income(Day& day, const Workday& workday) {
  const Utility load = owner_days_.comfort().load;
  // A visit is shared out over the most slots that it could serve, so that the meetings pay for at least one.
  const Slot most = std::min(day.allowance, longest_stay_);
  const Utility visit = day.busy == 0 ? owner_days_.comfort().visit : 0;
  const Utility level =
      static_cast<Utility>(std::clamp(day.load_price + day.limit_price, 0.0, kDearestSlot)) + visit / std::max(1, most);
  Utility best = 0;
  for (Utility booked = 1; booked <= most; ++booked)
    best = std::max(best, level * booked - visit - load * booked * (2 * day.busy + booked));
  // Without a search, the most that bookings can save is all that the busy time's shape costs.
  const Utility shape = day.patterns ? day.patterns->best_income(day.prices)
                                     : workday.cost(workday.shape({})) - load * day.busy * day.busy;
  income_ = saturated_sum(income_, best + shape);
  for (std::size_t slot = 0; slot < day.prices.size(); ++slot) {
    const Utility price = day.bookable[slot] ? day.prices[slot] + level : 0;
    day.running_total[slot + 1] = day.running_total[slot] + price;
    gross_income_ = saturated_sum(gross_income_, std::max<Utility>(0, price));
  }
}

void DayPricing::tell_prices(std::size_t invitation, proto::market::Prices& prices) const {
  const Invitation& meeting = brief_.invitations[invitation];
  prices.mutable_days()->Resize(static_cast<int>(owner_days_.starts(invitation).size()),
                                meeting.role == Role::member ? chosen_price_ * meeting.length : 0);
  Utility* price = prices.mutable_days()->mutable_data();
  owner_days_.for_each_part_of_starts(invitation, [&](std::size_t nth, std::size_t number, const SlotRange& part) {
    price[nth] += days_[number].running_total[part.end] - days_[number].running_total[part.first];
  });
}

}  // namespace almanac::market
