#pragma once

#include "agents/strategies/market/candidate_table.hpp"
#include "agents/strategies/rounds/round_event.hpp"

namespace almanac::market {

// An event in the rounds of pricing: it spreads one unit of demand over what is worth its price.
class EventPricing {
 public:
  EventPricing(const EventBrief& brief, const CandidateTable& table);

  // `token` is given in the first round.
  void state_demand(double heat, std::optional<std::uint32_t> token, Proposals& proposals);
  void hear(std::size_t party, const proto::market::Prices& prices);

  // After all answers. Tells this event's part of the bound.
  void take_stock(proto::market::Tally& tally);

  // What a candidate costs at the last prices.
  Utility toll(std::size_t candidate) const { return brief_.candidates[candidate].utility - reduced_[candidate]; }

 private:
  Utility& price(std::size_t party, std::size_t start) {
    return other_prices_[table_.row_of[party] * table_.starts.size() + start];
  }
  void rank_guests(std::size_t start, std::vector<SeatGain>& guests);
  void demand_others(const std::vector<double>& shares, double heat, std::vector<double>& table);

  const EventBrief& brief_;
  const CandidateTable& table_;
  std::vector<Utility> reduced_;          // For each candidate: its utility less its prices.
  std::vector<Utility> required_prices_;  // By start, summed.
  std::vector<Utility> other_prices_;     // By row and start.
  Utility totals_ = 0;
};

}  // namespace almanac::market
