#pragma once

#include "agents/strategies/strategy.hpp"

namespace almanac {

// Chooses from a meeting's pools for a strategy that asks for one start at a time: the keenest members who have not
// refused that start. Equals are taken in an order drawn for the meeting, which spreads meetings over a pool.
class PoolChooser {
 public:
  explicit PoolChooser(const EventBrief& brief);

  // Ascending. If too many have refused, it is those who would be best if none had.
  std::vector<std::size_t> best_at(Slot start) const;
  bool has_enough_at(Slot start) const { return choose(start, true).has_value(); }
  void note_refusal(std::size_t party, Slot start) { refusals_.emplace(party, start); }
  void forget_refusals() { refusals_.clear(); }

 private:
  std::optional<std::vector<std::size_t>> choose(Slot start, bool heeds_refusals) const;

  const EventBrief& brief_;
  std::vector<Utility> luck_;  // By party: breaks ties.
  std::set<std::pair<std::size_t, Slot>> refusals_;
};

}  // namespace almanac
