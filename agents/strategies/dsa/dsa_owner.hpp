#pragma once

#include "agents/strategies/rounds/booking_owner.hpp"

namespace almanac {

// In dsa's search, a person or room passes each meeting's present start on to their other meetings.
class RivalsOwner final : public RoundOwner {
 public:
  explicit RivalsOwner(const OwnerBrief& brief) : RoundOwner(brief), presences_(brief.invitations.size()) {}

 private:
  struct Presence {
    Span span;
    proto::dsa::Value value;
  };

  void note(std::size_t invitation, const proto::Propose& proposal) override;
  void note(std::size_t /*invitation*/, const proto::Decision& /*decision*/) override {}
  void answer(std::span<const std::uint32_t> proposers, Answers& answers) override;
  void tell_of_rivals(std::size_t invitation, Answers& answers) const;

  std::vector<std::optional<Presence>> presences_;  // Set if that meeting needs this owner.
};

// Hands each message to the side of its stage.
class DsaOwner final : public OwnerSide {
 public:
  explicit DsaOwner(const OwnerBrief& brief) : search_(brief), booking_(brief), is_booking_(brief.invitations.size()) {}

  void hear(std::size_t invitation, const proto::Message& message, Outbox& out) override;
  void forget(std::size_t invitation, Outbox& out) override;

 private:
  RivalsOwner search_;
  BookingOwner booking_;
  std::vector<bool> is_booking_;  // By invitation, since a Decision names no stage.
};

}  // namespace almanac
