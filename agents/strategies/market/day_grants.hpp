#pragma once

#include "agents/strategies/market/owner_days.hpp"
#include "common/problem/rules/agenda.hpp"

namespace almanac::market {

// Each meeting was told what its move would cost a person's days if it were the only one. This weighs the moves of one
// round together, best bid first, so that they neither break the person's limit nor spoil each other.
class DayGrants {
 public:
  DayGrants(const OwnerDays& days, const Agenda& held) : days_(days), held_(held) {}

  struct Move {
    std::uint32_t invitation = 0;
    std::optional<Span> from;
    Span to;
  };

  // Adds the move to those granted, unless with them it would cost over `tolerance` more than alone, or break a limit.
  bool grant(const Move& move, Utility tolerance);

 private:
  bool removes(const Move& move, const Agenda::Booking& booking) const;
  Utility discomfort_after(std::size_t day, std::span<const Move> moves);
  Slot most_load_after(const Limit& limit, std::span<const Move> moves) const;

  const OwnerDays& days_;
  const Agenda& held_;
  std::vector<Move> granted_;
  std::vector<SlotRange> booked_;
};

}  // namespace almanac::market
