#pragma once

#include "agents/strategies/market/conflict_table.hpp"
#include "agents/strategies/market/event_pricing.hpp"
#include "common/support/random.hpp"

namespace almanac::market {

// A candidate and the guests who come to it.
struct Hold {
  std::size_t candidate = 0;
  std::vector<std::size_t> guests;  // Ascending.

  bool operator==(const Hold&) const = default;
};

// An event's judgement in the rounds of trading: what to want, and what its hold is worth to it.
class MoveChooser {
 public:
  struct Want {
    Hold hold;
    double hurdle = 0;  // What its worth must exceed, after the stakes in the way.
    double bid = 0;
    bool may_displace = false;
  };
  struct Stance {
    std::optional<Want> want;
    Utility stake = 0;
  };

  MoveChooser(const EventBrief& brief, const CandidateTable& table, const ConflictTable& conflicts);

  void learn_prices(const EventPricing& pricing);
  void calm_down();
  void note_displacement(std::size_t candidate);
  void rule_out(std::size_t candidate) { tolls_[candidate] = kRuledOut; }

  Stance take_stance(const std::optional<Hold>& held, const proto::market::Rules& rules);

  // By the news that came with the answers.
  bool still_gains(const Want& want) const;

 private:
  static constexpr float kRuledOut = -1;

  double noise();
  Utility state_stake(std::size_t held, double value, double fallback, const proto::market::Rules& rules);

  const CandidateTable& table_;
  const ConflictTable& conflicts_;
  Random random_;
  std::vector<float> tolls_;  // For each candidate: its price.
  std::vector<float>
      grudges_;  // Against a start just lost, so that two events do not take it from each other for ever.
  double urgency_ = 0;
  double stated_stake_ = 0;
};

}  // namespace almanac::market
