#pragma once

#include "agents/strategies/market/move_chooser.hpp"

namespace almanac::market {

// A meeting's side. While prices are found it speaks through `EventPricing`; afterwards it keeps the meeting's hold,
// and asks `MoveChooser` what to bid for.
//
// It has three places, any of which may be none:
// - `held_` is what it occupies now. It changes when a bid wins, when an owner drops it, and when a phase begins.
// - `reported_` is what it held at the end of the last reported round's answers, before that round's move. A move may
// push out others, who hear of it only in the next round, so only the reported holds of all events are free of clashes.
// - `kept_` is its place in the result. It changes only to `reported_`, and only when the synchronizer says so.
class MarketEvent final : public RoundEvent {
 public:
  explicit MarketEvent(const EventBrief& brief);

  std::optional<Choice> conclude(const proto::Finish& finish) override;
  std::vector<std::size_t> chosen(const proto::Finish& finish) const override;

 private:
  void vet(const proto::StartRound& start) const override;
  void propose(const proto::StartRound& start, Proposals& proposals) override;
  void observe(std::size_t party, const proto::Collision& collision) override;
  void decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) override;

  bool chooses_from_pools() const override { return true; }

  bool is_sealed() const { return brief().settings.sealed(); }
  void vet_rules(const proto::market::Rules& rules) const;
  void state_position(const proto::StartRound& start, Proposals& proposals);
  void write_position(const proto::StartRound& start, Utility stake, proto::Propose::Intent intent,
                      proto::Propose& proposal) const;
  void begin_phase(const proto::market::Rules& rules);
  Utility lost_for_want_of_rooms() const;
  void ask_more_rooms(std::size_t more);
  bool is_wanting(const std::optional<Hold>& place) const;
  bool is_sure_to_stay() const;
  void take_refusal(std::size_t party);
  void report_hold(proto::EndRound& end);
  void report_ties(proto::market::Tally& tally);

  bool lost_hold_ = false;  // An owner that it needs has dropped its hold in this round.
  bool has_days_ = false;   // Some attendee has wishes or a limit for their days.
  bool has_orders_or_pools_;
  bool is_contended_ = false;  // One of its parties began this phase with a meeting that is wanting.
  bool rests_ = false;         // It has made its last proposal of the phase.
  bool has_traded_ = false;
  std::uint32_t token_ = 0;
  bool must_wait_ = false;  // An order has forbidden it to keep its hold in this round.
  bool active_ = false;     // It wanted or learnt something in this round.
  CandidateTable table_;
  ConflictTable conflicts_;
  MoveChooser chooser_;
  std::unique_ptr<EventPricing> pricing_;  // Null once trading has begun.
  std::uint32_t rounds_alone_ = 0;         // For how long a meeting that it follows has had no hold.
  std::optional<Hold> held_;
  std::optional<Hold> reported_;
  std::optional<Hold> kept_;
  std::optional<MoveChooser::Want> want_;  // This round's bid.
  std::vector<std::uint32_t> needs_;       // The tokens of the events whose kept starts are in the way of its hold.
  // What its parties have said in this round of keeping its hold.
  Utility keeping_cost_ = 0;
  std::vector<std::pair<std::uint32_t, Utility>> ties_;
};

}  // namespace almanac::market
