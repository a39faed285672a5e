#pragma once

#include "agents/strategies/market/progress.hpp"
#include "agents/strategies/totals.hpp"

// `market` in a sealed run. The minimum cut would need each meeting's gain, and those give its starts away. So the hub
// keeps the holds of a whole round or none of them, by whether their total is better than the kept schedule's.
namespace almanac::market {

// Of a reported round.
struct RoundTotals {
  // These six count events.
  Utility awake = 0;
  Utility active = 0;
  Utility differing = 0;
  Utility vetoes = 0;  // Those whose parties are not yet all agreed on their hold.
  Utility with_days = 0;
  Utility with_guests = 0;

  // What the kept schedule would be, if the holds were kept. See `Progress`.
  Utility placed = 0;
  Utility welfare = 0;
  Utility bonus = 0;
  Utility keeping_cost = 0;  // The rise in discomfort.
  Utility forgone = 0;
  Utility at_best = 0;

  // In pricing. See `DualBounds`.
  Utility bound_on_welfare = 0;
  Utility bound_on_score = 0;
  Utility size = 0;
};

class MarketTallier final : public Tallier {
 public:
  explicit MarketTallier(const ConductorBrief& brief) : brief_(brief), events_(brief.entrants.size()) {}

  void start_round(const proto::StartRound& start, const Invite& invite) override;
  void note(std::size_t event, const proto::EndRound& end) override;
  bool awaits_figures() const override { return pricing_; }
  Words close_round(const proto::sealed::Figures& people) override;
  bool keeps(std::size_t event) const override { return events_[event].held.has_value(); }

 private:
  struct Place {
    bool exists = false;
    Utility utility = 0;
    Utility bonus = 0;
  };
  struct EventState {
    Place kept;
    std::optional<Place> held;  // If it differs.
    Utility surplus = 0;
    bool rests = false;
    bool vetoes = false;
  };

  const ConductorBrief& brief_;
  std::vector<EventState> events_;
  RoundTotals round_;
  bool has_begun_ = false;
  bool pricing_ = false;
};

class MarketTotalsConductor final : public TotalsConductor {
 public:
  MarketTotalsConductor(const proto::Settings& settings, std::uint64_t seed, const ReadyTotals& ready);

  std::optional<proto::StartRound> plan_round(bool hurried) override;
  std::size_t words_awaited() const override { return kWordsIn<RoundTotals>; }
  void close_round(const Words& totals) override;
  Standing standing() const override { return progress_.kept; }
  bool keeps() const override { return keeps_; }
  void report(proto::Result& result) const override;

 private:
  void take_bounds(const RoundTotals& round);

  std::uint64_t seed_;
  PhaseSchedule phases_;
  Progress progress_;
  PhaseSchedule::Situation known_;
  std::optional<std::uint32_t> stage_;
  bool pricing_ = false;
  bool keeps_ = false;
};

}  // namespace almanac::market
