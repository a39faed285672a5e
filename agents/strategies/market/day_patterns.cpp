#include "agents/strategies/market/day_patterns.hpp"

namespace almanac::market {
namespace {

// The largest exponent of one factor. A path's prices together stay within nine times that.
constexpr double kSteepest = 600;

}  // namespace

DayPatterns::DayPatterns(const Workday& day, const Comfort& comfort, const std::vector<bool>& bookable)
    : comfort_(&comfort), size_(day.range().size()), taken_reach_(size_ + 1, size_), free_reach_(size_ + 1, size_) {
  const Slot origin = day.range().first;
  if (!day.lunch_windows().empty())
    lunch_ = {day.lunch_windows().front().first - origin, day.lunch_windows().front().end - origin};
  std::vector<bool> busy(size_);
  for (const SlotRange& range : day.busy()) std::fill_n(busy.begin() + (range.first - origin), range.size(), true);
  for (Slot slot = size_; slot-- > 0;) {
    taken_reach_[slot] = busy[slot] || bookable[slot] ? taken_reach_[slot + 1] : slot;
    free_reach_[slot] = busy[slot] ? slot : free_reach_[slot + 1];
  }
  DayShape unbooked = day.shape({});
  bool fed = !lunch_ || comfort.lunch.slots == 0;
  for (Slot slot = 0; slot < size_; ++slot) fed = fed || feeds(slot, free_reach_[slot]);
  unbooked.lunches_missed = fed ? 0 : 1;
  unbooked_cost_ =
      day.cost(unbooked) - comfort.load * unbooked.taken * unbooked.taken - (unbooked.taken > 0 ? comfort.visit : 0);
}

Utility DayPatterns::best_income(std::span<const Utility> prices) const {
  constexpr Utility kNone = INT64_MIN / 2;
  std::vector<States<Utility>> best(size_ + 1, {{{kNone, kNone}, {kNone, kNone}}});
  const std::size_t fed_anyway = !lunch_ || comfort_->lunch.slots == 0 ? 1 : 0;
  best[0][0][fed_anyway] = best[0][1][fed_anyway] = 0;
  for (Slot first = 0; first < size_; ++first) {
    const States<Utility>& here = best[first];
    Utility income = 0;
    for (Slot end = first + 1; end <= taken_reach_[first]; ++end) {
      income += prices[end - 1];
      for (const std::size_t fed : {0, 1})
        best[end][1][fed] = std::max(best[end][1][fed], here[0][fed] + income - run_cost(end - first));
    }
    // A day that is free throughout costs nothing, and is no path.
    for (Slot end = first + 1; end <= std::min(free_reach_[first], first + size_ - 1); ++end) {
      const Utility cost = rest_cost(end - first, first > 0 && end < size_);
      const bool feeding = feeds(first, end);
      best[end][0][1] = std::max(best[end][0][1], (feeding ? std::max(here[1][0], here[1][1]) : here[1][1]) - cost);
      if (!feeding) best[end][0][0] = std::max(best[end][0][0], here[1][0] - cost);
    }
  }
  const States<Utility>& last = best[size_];
  const Utility gross = std::max({last[0][1], last[1][1], std::max(last[0][0], last[1][0]) - comfort_->lunch.cost});
  return std::max<Utility>(0, gross + unbooked_cost_);
}

// The factors that a path's weight is the product of.
struct DayPatterns::Factors {
  double of_rest(Slot first, Slot end) const {
    return rest[end - first][first > 0 && end + 1 < std::ssize(rest) ? 1 : 0];
  }

  std::vector<Weight> earned;               // By all slots before each position.
  std::vector<double> run;                  // By length.
  std::vector<std::array<double, 2>> rest;  // By length, and whether it is a wait.
  double no_lunch = 1;
};

DayPatterns::Factors DayPatterns::factors_at(std::span<const Utility> prices, double heat) const {
  const auto weight_of = [&](Utility income, double most = kSteepest) {
    return std::exp(std::clamp(static_cast<double>(income) / heat, -most, most));
  };
  Factors factors{{1}, {0}, {{0, 0}}, weight_of(-comfort_->lunch.cost)};
  for (Slot length = 1; length <= size_; ++length) {
    factors.earned.push_back(factors.earned.back() *
                             weight_of(prices[length - 1], std::min(kSteepest, 9 * kSteepest / size_)));
    factors.run.push_back(weight_of(-run_cost(length)));
    factors.rest.push_back({weight_of(-rest_cost(length, false)), weight_of(-rest_cost(length, true))});
  }
  return factors;
}

// The weight of all ways from each state to the end of the day.
std::vector<DayPatterns::States<DayPatterns::Weight>> DayPatterns::ways_onward(const Factors& factors) const {
  const std::vector<Weight>& earned = factors.earned;
  std::vector<States<Weight>> onward(size_ + 1);
  onward[size_][0] = onward[size_][1] = {factors.no_lunch, 1};
  for (Slot first = size_; first-- > 0;) {
    States<Weight> sum{};
    for (Slot end = first + 1; end <= taken_reach_[first]; ++end) {
      for (const std::size_t fed : {0, 1}) sum[0][fed] += earned[end] * factors.run[end - first] * onward[end][1][fed];
    }
    for (Slot end = first + 1; end <= std::min(free_reach_[first], first + size_ - 1); ++end) {
      sum[1][0] += factors.of_rest(first, end) * onward[end][0][feeds(first, end) ? 1 : 0];
      sum[1][1] += factors.of_rest(first, end) * onward[end][0][1];
    }
    onward[first] = {{{sum[0][0] / earned[first], sum[0][1] / earned[first]}, sum[1]}};
  }
  return onward;
}

// The forward-backward algorithm.
void DayPatterns::supply(std::span<const Utility> prices, double heat, std::span<double> shares) const {
  const Factors factors = factors_at(prices, heat);
  const std::vector<States<Weight>> onward = ways_onward(factors);

  // A slot is taken if a run has begun at or before it, and not ended.
  const std::size_t fed_anyway = !lunch_ || comfort_->lunch.slots == 0 ? 1 : 0;
  const Weight all = onward[0][0][fed_anyway] + onward[0][1][fed_anyway] + (free_reach_[0] == size_ ? 1 : 0);
  std::vector<States<Weight>> hither(size_ + 1);
  hither[0][0][fed_anyway] = hither[0][1][fed_anyway] = 1;
  Weight running = 0;
  for (Slot end = 0; end < size_; ++end) {
    States<Weight>& sum = hither[end];
    for (Slot first = end - 1; first >= 0 && taken_reach_[first] >= end; --first) {
      for (const std::size_t fed : {0, 1}) sum[1][fed] += hither[first][0][fed] * factors.run[end - first];
    }
    for (Slot first = end - 1; first >= 0 && free_reach_[first] >= end; --first) {
      sum[0][feeds(first, end) ? 1 : 0] += hither[first][1][0] * factors.of_rest(first, end);
      sum[0][1] += hither[first][1][1] * factors.of_rest(first, end);
    }
    for (const std::size_t fed : {0, 1}) {
      sum[1][fed] *= factors.earned[end];
      running += sum[0][fed] * onward[end][0][fed] - (end > 0 ? sum[1][fed] * onward[end][1][fed] : 0);
      sum[0][fed] /= factors.earned[end];  // From here on it is only needed as the start of a run.
    }
    shares[end] = all > 0 ? std::clamp(static_cast<double>(running / all), 0.0, 1.0) : 0;
  }
}

}  // namespace almanac::market
