#pragma once

#include "agents/strategies/market/conflict_table.hpp"
#include "agents/strategies/market/event_pricing.hpp"
#include "common/support/random.hpp"

namespace almanac::market {

bool allows_displacing(const proto::market::Rules& rules, bool holds);

// An event's step of simulated annealing: which candidate to bid for, and what stake to put on its hold.
//
// A candidate's value is its worth, less its weighted price, its tabu penalty and the stakes in its way. Adding Gumbel
// noise to each start's values and taking the highest draws a start from the Boltzmann distribution (a heat-bath move).
// Staying is one of the choices.
class MoveChooser {
 public:
  struct Want {
    Hold hold;
    double hurdle = 0;  // What its worth, less the stakes in the way, must exceed to beat staying.
    double bid = 0;     // By how much it beats staying.
    bool may_displace = false;
    // The hold that it would leave, and what that was then said to add to people's days.
    std::optional<std::size_t> left;
    Utility left_discomfort = 0;
  };
  struct Move {
    std::optional<Want> want;
    Utility stake = 0;
  };

  MoveChooser(const EventBrief& brief, const CandidateTable& table, const ConflictTable& conflicts);

  void learn_prices(const EventPricing& pricing);
  // Forgets urgency and tabu penalties, as a phase begins.
  void reset_search();
  void make_tabu(std::size_t candidate);
  // The winner's hold will be known only after the next bid, which therefore goes elsewhere.
  void note_outbid(std::size_t candidate) { outbid_at_ = candidate; }
  // Once the candidates have become more. `old_start_of` is the table's from before.
  void spread_prices(std::span<const std::uint32_t> old_start_of);
  // For a candidate that turned out to be closed.
  void rule_out(std::size_t candidate) { prices_[candidate] = kRuledOut; }

  Move choose(const std::optional<Hold>& held, const proto::market::Rules& rules);

  // Whether a bid is still worth making good, by the news that came with the answers to it.
  bool still_gains(const Want& want) const;

 private:
  static constexpr float kRuledOut = std::numeric_limits<float>::lowest();

  double pull_at(std::size_t candidate, const proto::market::Rules& rules) const;
  void adapt(bool holds, const proto::market::Rules& rules);
  double noise();
  Utility lead_of(std::size_t candidate) const { return heeds_followers_ ? brief_.candidates[candidate].lead : 0; }
  Utility stake_of_followers(std::size_t held) const;
  std::optional<Want> with_better_company(const Hold& held, Utility held_worth, double to_beat,
                                          bool may_displace) const;
  bool has_way_out(std::size_t held) const;
  double scale(const proto::market::Rules& rules) const;
  Utility state_stake(std::size_t held, double value, double fallback, const proto::market::Rules& rules);

  const EventBrief& brief_;
  const CandidateTable& table_;
  const ConflictTable& conflicts_;
  Random random_;
  std::vector<float> prices_;  // For each candidate: its price when pricing ended, or kRuledOut.
  // For each candidate: a fading penalty if it was just lost, so that two events do not take it in turns for ever.
  std::vector<float> tabu_;
  double urgency_ = 0;  // Added to every value. It grows while the event has no hold.
  double stated_stake_ = 0;
  std::optional<std::size_t> outbid_at_;
  bool insists_ = false;
  double hardness_ = 0;  // Added to its stake. It grows while the event has no hold, and fades while it has one.
  bool has_days_ = false;
  bool heeds_followers_ = false;  // In this round, a start is worth its lead too.
};

}  // namespace almanac::market
