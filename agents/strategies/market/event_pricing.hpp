#pragma once

#include "agents/strategies/market/candidate_table.hpp"
#include "agents/strategies/rounds/round_event.hpp"

namespace almanac::market {

// One meeting's subproblem of the Lagrangian relaxation: with no constraints between meetings, which candidate is best
// at the owners' prices?
//
// The exact answer, the surplus, goes into the bound. The owners are sent a smoothed answer, a softmax over the
// candidates, as their demand; with a single best candidate, prices would swing from round to round.
class EventPricing {
 public:
  EventPricing(const EventBrief& brief, const CandidateTable& table);

  // `heat`, times the number of attendees, is the softmax's temperature. `token` is given in the first round, in which
  // the parties are also told the starts.
  void state_demand(double heat, std::optional<std::uint32_t> token, Proposals& proposals);
  void hear(std::size_t party, const proto::market::Prices& prices);

  // Once all parties have answered: this event's part of the bound, which is its surplus and the totals of prices that
  // it was asked to pass on.
  void report_surplus(proto::market::Tally& tally);

  bool has_days() const { return has_days_; }

  // What the last prices take off a candidate's utility, the preferences of guests who are priced out included.
  Utility price_of(std::size_t candidate) const { return brief_.candidates[candidate].utility - reduced_[candidate]; }

 private:
  Utility& price(std::size_t party, std::size_t start) {
    return other_prices_[table_.row_of[party] * table_.starts.size() + start];
  }
  std::vector<Address> addresses_where(const std::function<bool(Role)>& has_role) const;
  std::vector<Applicant> applicants(std::size_t start);
  void demand_members(double heat, std::vector<double>& wanted);
  void list_guests(std::size_t start, std::vector<SeatGain>& guests);
  void demand_guests_and_rooms(const std::vector<double>& shares, double heat, std::vector<double>& wanted);

  const EventBrief& brief_;
  const CandidateTable& table_;
  std::vector<Utility> reduced_;          // For each candidate: its utility less its prices.
  std::vector<Utility> required_prices_;  // By start: the required attendees' prices, summed.
  std::vector<Utility> other_prices_;     // By row and start: each guest's, member's and room's price.
  std::vector<bool> is_uncounted_;        // By party: a room whose prices are no part of the bound.
  bool has_days_ = false;
  Utility day_income_ = 0;
  Utility day_prices_ = 0;
  Utility totals_ = 0;  // Each owner tells the sum of all its prices to one of its events.
};

}  // namespace almanac::market
