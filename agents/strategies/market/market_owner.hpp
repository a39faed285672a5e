#pragma once

#include <tuple>

#include "agents/strategies/market/chosen_load.hpp"
#include "agents/strategies/market/day_quotes.hpp"
#include "agents/strategies/market/day_ties.hpp"
#include "agents/strategies/market/owner_pricing.hpp"
#include "common/problem/rules/agenda.hpp"

namespace almanac::market {

// A person's or room's side. While prices are found it speaks through `OwnerPricing`. Afterwards, in each round, it
// applies the last round's moves, tells each of its meetings what has changed for it, and judges the bids.
//
// Invariants, whenever it has answered a round:
// - `held_` has exactly the meetings' `held` starts, and `kept_` their `kept` starts.
// - Each meeting's `told` equals its `held`, so all the others know of that hold, but for those that are deaf.
// - Among honest events, no two holds clash, and no two bids that were granted to meetings that need this owner. The
// holds keep the owner's limit.
class MarketOwner final : public RoundOwner {
 public:
  explicit MarketOwner(const OwnerBrief& brief);

 private:
  static constexpr Slot kNone = -1;

  // One of the owner's meetings. Starts are kNone where there is none.
  struct MeetingState {
    // From its latest Propose.
    Utility stake = 0;
    Utility bid = 0;
    Utility tolerance = 0;
    Slot wanted = kNone;
    proto::market::Position::Kept kept_news = proto::market::Position::UNCHANGED;
    bool restores = false;    // Its hold goes back to its kept start.
    bool is_present = false;  // It trades, and did not abort.
    bool holds = false;       // It says that it has a hold.

    bool rests = false;  // It has fallen silent for the phase, and its hold cannot be displaced.
    bool is_wanting = false;

    bool is_deaf = false;      // It has rested, and is yet to be told of the holds afresh.
    bool is_unpriced = false;  // Its starts are not known: it kept this room as a spare, or the run is sealed.
    bool granted = false;      // Its latest bid led.
    bool moves = false;        // Its Decision was to move, and the move is not yet applied.
    Slot destination = kNone;  // Where to; none if it moves on without this owner.

    Slot held = kNone;
    Slot reported = kNone;  // Its hold in the last round that the synchronizer was told of.
    Slot kept = kNone;
    Slot told = kNone;        // The hold that the owner's other meetings know of.
    Utility told_stake = 0;   // The stake that they know of.
    std::uint32_t token = 0;  // The name under which they know it.
    bool guest = false;       // The owner is optional there.
    bool dropped = false;     // Its hold was pushed out, and it is yet to be told.
  };

  void note(std::size_t invitation, const proto::Propose& proposal) override;
  void note(std::size_t invitation, const proto::Decision& decision) override;
  void answer(std::span<const std::uint32_t> proposers, Answers& answers) override;

  Span span_of(std::size_t invitation, Slot start) const { return brief().invitations[invitation].span_at(start); }
  void hold(std::uint32_t invitation, Slot start);
  void apply_moves();
  void move_in(std::uint32_t invitation);
  void apply_positions();
  void announce(std::uint32_t invitation, Answers& answers);
  void tell_block(std::uint32_t invitation, std::uint32_t other, Answers& answers) const;

  void open_phase(Answers& answers);
  void judge_bids(Answers& answers);
  void judge_bids_by_day(Answers& answers);
  void tell_of_days(Answers& answers);
  void tell_of_load(Answers& answers);
  void judge_bids_by_load(Answers& answers);
  void tell_of_order(Answers& answers) const;
  void keep(std::uint32_t invitation, Slot start);
  Utility stake_of(std::uint32_t invitation) const;
  auto rank(std::uint32_t invitation) const {
    return std::tuple(!meetings_[invitation].holds, meetings_[invitation].bid, meetings_[invitation].token, invitation);
  }
  bool is_consistent() const;

  template <class Visitor>
  void for_each_neighbour(std::uint32_t invitation, Slot start, Visitor&& visit);

  std::vector<MeetingState> meetings_;
  std::unique_ptr<OwnerDays> days_;    // Null if the owner has nothing to tell of their days.
  std::unique_ptr<DayQuotes> quotes_;  // With days, once trading has begun; likewise the next.
  std::unique_ptr<DayTies> ties_;
  std::unique_ptr<ChosenLoad> load_;       // Once trading has begun, if being chosen costs the owner anything.
  std::unique_ptr<OwnerPricing> pricing_;  // Null once trading has begun.
  bool trading_ = false;
  bool is_reported_ = true;  // The synchronizer is told of this round.
  bool opens_phase_ = false;
  std::vector<std::uint32_t> latecomers_;  // The unpriced meetings that have since asked for this room.
  std::vector<std::uint32_t> movers_;
  PricePoints points_;
  Agenda held_;
  Agenda kept_;
  Agenda wanted_;  // This round's bids, which may clash.
};

}  // namespace almanac::market
