#pragma once

#include "agents/strategies/market/owner_days.hpp"
#include "agents/strategies/rounds/round_owner.hpp"
#include "common/problem/rules/agenda.hpp"

namespace almanac::market {

// Keeps each of a person's meetings informed of what each of its starts would do to their days, if the holds that clash
// with it left: the discomfort that it would add, and the stakes of further holds that a full day would have to drop.
//
// Invariant, after `tell`: for every start, the changes that were sent add up to its present quote. Only days that were
// touched since the last call are worked out again.
class DayQuotes {
 public:
  // A hold, as an eviction would see it.
  struct Stake {
    Utility amount = 0;
    bool is_guest = false;  // The person would merely leave it.
  };
  using Stakes = std::function<Stake(std::uint32_t invitation)>;

  DayQuotes(const OwnerBrief& brief, const OwnerDays& days);

  // A meeting that does not listen is not kept informed, and catches up when it does again.
  void set_listening(std::uint32_t invitation, bool listens);
  void note_move(const Span& span);
  void note_new_stake(const Span& span);
  void tell(const Agenda& held, const Stakes& stakes, Answers& answers);

 private:
  static constexpr Utility kUnknown = INT64_MIN;

  struct Quote {
    Utility discomfort = 0;
    Utility evictions = 0;
    bool operator==(const Quote&) const = default;
  };
  struct DayState {
    bool is_stale = true;
    bool is_full = false;  // Some quote names an eviction, and so depends on stakes.
  };

  Quote quote(std::uint32_t invitation, const Span& span, const Agenda& held, const Stakes& stakes);
  std::span<Utility> shared_quotes(std::size_t day, std::uint32_t invitation);
  Utility added_to_booked(std::size_t day, const Span& span);
  std::optional<Utility> plain_quote(std::size_t day, std::uint32_t invitation, const Span& span, const Agenda& held);
  SlotRange slots_affected_by(const Span& span) const;
  bool breaks_another_limit(std::uint32_t invitation, const Span& span, const Agenda& held) const;
  void tell_one(std::size_t day, const OwnerDays::Stretch& stretch, const Agenda& held, const Stakes& stakes,
                Answers& answers);

  const OwnerBrief& brief_;
  const OwnerDays& days_;
  std::vector<DayState> states_;
  std::vector<Slot> allowances_;
  std::vector<bool> listens_;
  std::vector<std::vector<Quote>> told_;  // By invitation and start.
  // Kept between calls only to spare allocations and repeated work.
  std::vector<SlotRange> booked_;
  std::vector<Quote> fresh_;
  std::vector<Agenda::Booking> holds_;              // Of the day in hand.
  std::vector<std::pair<Slot, LocationId>> kinds_;  // The lengths and locations that have been quoted for on it,
  std::vector<Utility> shared_;                     // and a row of plain quotes for each, by slot.
  struct {
    std::size_t day = SIZE_MAX;
    std::vector<SlotRange> booked;
    Utility discomfort = 0;
  } last_;
};

}  // namespace almanac::market
