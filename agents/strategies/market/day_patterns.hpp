#pragma once

#include <array>

#include "common/problem/rules/workday.hpp"

namespace almanac::market {

// One workday's subproblem of the Lagrangian relaxation: at a price for each slot, which pattern of booked slots earns
// most, less what its runs, gaps and lunch cost? The load and the visit are priced apart, in `DayPricing`.
//
// A pattern is a path that crosses the day by taken and free stretches in turn, so this is a dynamic program over
// positions. A bit of its state says whether lunch has been had. Only the first lunch window counts, which can only
// overstate the income.
class DayPatterns {
 public:
  // `bookable` says which of the day's slots some meeting could take.
  DayPatterns(const Workday& day, const Comfort& comfort, const std::vector<bool>& bookable);

  // Exact, and at least 0, which is the income of booking nothing.
  Utility best_income(std::span<const Utility> prices) const;

  // How likely each slot is to be booked, if patterns are drawn by a softmax of their incomes.
  void supply(std::span<const Utility> prices, double heat, std::span<double> shares) const;

 private:
  // By the first slot of a stretch, the end of the longest that can begin there.
  using Reach = std::vector<Slot>;
  // A path's state at a position: whether the stretch that ends there is taken, and whether lunch has been had.
  template <class Value>
  using States = std::array<std::array<Value, 2>, 2>;

  // Products of a day's weights are far beyond the range of a double.
  using Weight = long double;
  struct Factors;

  Factors factors_at(std::span<const Utility> prices, double heat) const;
  std::vector<States<Weight>> ways_onward(const Factors& factors) const;

  Utility run_cost(Slot length) const { return comfort_->run.cost * std::max(0, length - comfort_->run.slots); }
  Utility rest_cost(Slot length, bool is_wait) const {
    return length * ((length < comfort_->focus.slots ? comfort_->focus.cost : 0) + (is_wait ? comfort_->wait : 0));
  }
  bool feeds(Slot first, Slot end) const {
    return lunch_ && lunch_->shared_with({first, end}) >= comfort_->lunch.slots;
  }

  const Comfort* comfort_;
  Slot size_;
  std::optional<SlotRange> lunch_;  // From the day's first slot, as are all positions here.
  Reach taken_reach_;
  Reach free_reach_;
  Utility unbooked_cost_;  // Of the parts that count here.
};

}  // namespace almanac::market
