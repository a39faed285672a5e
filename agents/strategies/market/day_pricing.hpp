#pragma once

#include "agents/strategies/market/day_patterns.hpp"
#include "agents/strategies/market/owner_days.hpp"
#include "agents/strategies/strategy.hpp"

namespace almanac::market {

// A person's part of the Lagrangian dual for their wishes and their limit. The person is thought of as selling the
// slots of each workday: the meetings pay for those that they cover, and the person books whatever pattern earns most
// after its cost. A slot's price has two parts, which may be negative. One is its own, and goes against the cost of the
// day's shape (day_patterns.hpp). The other is the whole day's, and goes against its load, its limit and the visit.
//
// Invariant, on which the bound rests: in any valid schedule, what this person's meetings pay less the discomfort that
// they cause is at most `income()`, and what they pay is at most `gross_income()`.
class DayPricing {
 public:
  // The days must outlive it.
  DayPricing(const OwnerBrief& brief, const OwnerDays& days);

  void add_demand(std::size_t invitation, std::span<const std::uint32_t> shares);
  // Moves the prices towards where the supply of each slot meets the demand that was added, and forgets that.
  void adjust(double heat);

  // Fills in what the days add to the price of each of a meeting's starts.
  void tell_prices(std::size_t invitation, proto::market::Prices& prices) const;
  Utility income() const { return income_; }
  Utility gross_income() const { return gross_income_; }

 private:
  struct Day {
    std::optional<DayPatterns> patterns;  // None if the shape costs nothing, or the day has too many slots to search.
    Slot busy = 0;
    Slot allowance = 0;
    std::vector<bool> bookable;
    // Whole numbers, so that the order in which events are heard does not matter.
    std::vector<std::int64_t> demand;  // For each slot, as the change from the one before.
    std::int64_t breadth = 0;          // Each demand, times the square of its length.
    std::vector<Utility> prices;
    std::vector<double> velocities;
    std::vector<Utility> running_total;  // Of both parts of the prices of all slots before each one.
    double load_price = 0;
    double limit_price = 0;
  };

  static void adjust_shape(Day& day, double heat);
  void adjust_load(Day& day, double demanded, double heat) const;
  void adjust_chosen(double heat);
  void add_income(Day& day, const Workday& workday);

  const OwnerBrief& brief_;
  const OwnerDays& owner_days_;
  std::vector<Day> days_;
  Slot longest_stay_ = 0;  // The length of all the person's meetings together.
  // A meeting that would choose the person from a pool pays a further price for each slot, against `Comfort::chosen`.
  Slot choosable_ = 0;               // The length of all such meetings together.
  std::int64_t chosen_demand_ = 0;   // Each demand, times its length.
  std::int64_t chosen_breadth_ = 0;  // The same, times its length again.
  Utility chosen_price_ = 0;
  Utility income_ = 0;
  Utility gross_income_ = 0;
};

}  // namespace almanac::market
