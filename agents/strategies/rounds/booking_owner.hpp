#pragma once

#include "agents/strategies/rounds/round_owner.hpp"
#include "common/problem/rules/agenda.hpp"

namespace almanac {

// The owner's side of strategies in which a booking stands until the stage ends: it says whether a start is free,
// contested or taken. Meetings at which the owner is optional are settled at the end, and are not in the way.
class BookingOwner final : public RoundOwner {
 public:
  explicit BookingOwner(const OwnerBrief& brief)
      : RoundOwner(brief),
        asks_(brief.invitations.size()),
        booked_(brief.rules()),
        wanted_(brief.rules()),
        granted_(brief.rules()) {}

 private:
  struct Ask {
    Span span;
    bool needed = false;
    bool acquires = false;
    bool granted = false;
  };

  void note(std::size_t invitation, const proto::Propose& proposal) override;
  void note(std::size_t invitation, const proto::Decision& decision) override;
  void answer(std::span<const std::uint32_t> proposers, Answers& answers) override;

  bool crowds_a_day(const Ask& ask) const;
  void tell_of_earlier(std::size_t later, Answers& answers) const;

  std::vector<Ask> asks_;
  std::optional<std::uint32_t>
      earlier_rests_in_;  // For an order: the last stage in which its earlier meeting was done.
  bool earlier_is_placed_ = false;
  Agenda booked_;
  Agenda wanted_;
  Agenda granted_;  // In this round, if the owner has a limit.
  std::uint32_t booked_stage_ = 0;
};

}  // namespace almanac
