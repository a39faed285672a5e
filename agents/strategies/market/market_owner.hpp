#pragma once

#include "agents/strategies/market/owner_pricing.hpp"
#include "common/rules/agenda.hpp"

namespace almanac::market {

// Prices the owner's time; then keeps their meetings' holds, judges bids, and tells each meeting what has changed.
class MarketOwner final : public RoundOwner {
 public:
  explicit MarketOwner(const OwnerBrief& brief);

 private:
  static constexpr Slot kNone = -1;

  struct Account {
    // From the latest Propose.
    Utility stake = 0;
    Utility bid = 0;
    Slot wanted = kNone;
    proto::market::Position::Kept kept_news = proto::market::Position::UNCHANGED;
    bool restores = false;
    bool holds = false;
    // From the last Decision.
    bool moves = false;
    bool granted = false;
    Slot destination = kNone;

    Slot held = kNone;
    Slot kept = kNone;
    Slot told = kNone;  // The hold that the other meetings know of, which is the one that stood in the last round.
    Utility told_stake = 0;
    std::uint32_t token = 0;
    bool guest = false;
    bool dropped = false;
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
  void judge_bids(Answers& answers);

  template <class Visitor>
  void for_each_neighbour(std::uint32_t invitation, Slot start, Visitor&& visit);

  std::vector<Account> accounts_;
  std::unique_ptr<OwnerPricing> pricing_rounds_;  // Until trading begins.
  bool trading_ = false;
  std::vector<std::uint32_t> movers_;
  PricePoints points_;
  Agenda held_;
  Agenda kept_;
  Agenda wanted_;
};

}  // namespace almanac::market
