#pragma once

#include <map>
#include "agents/strategies/strategy.hpp"
#include "common/problem/rules/agenda.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Speaks for one person, or one room. It alone knows their calendar, and it enforces their rules: whatever the strategy
// and the events do, its agenda holds only bookings that `Agenda::admits`.
//
// An order between two meetings is kept by one of these too. It has no calendar, and to it a wrong order is a clash.
class RepresentationAgent final : public Agent {
 public:
  struct Appointment {
    std::string meeting;
    Span span;
    std::uint32_t room;  // An address, or 0.
    Address event;
    std::optional<Slot> standing;  // Of an occurrence: its series' standing time, as a position in the cycle.
    std::vector<std::uint32_t> further_rooms;
  };

  // `share` must outlive the agent.
  RepresentationAgent(const proto::OwnerShare& share, const proto::Settings& settings, const Calendar& calendar,
                      const Strategy& strategy, const Absentees& absent);

  void start(Outbox& out) override;
  void receive(Address from, const proto::Message& message, Outbox& out) override;
  bool finished() const override { return unfinished_ == 0; }

  const std::string& id() const { return share_.id(); }

  // In order of time; whole once the agent has finished.
  std::vector<Appointment> agenda() const;

 private:
  // `invited` is an optional meeting with a start, which is accepted or not once all the others are known.
  enum class Ending : std::uint8_t { pending, aborted, released, invited, booked };

  void take_finish(std::size_t invitation, const proto::Finish& finish);
  void confirm_all(Outbox& out);
  void refuse_a_follower_alone();
  Utility own_discomfort() const;

  std::vector<Address> events_;  // The invitations' events again, packed so that finding a sender reads little memory.
  std::vector<Ending> endings_;
  std::unique_ptr<OwnerSide> side_;
  const proto::OwnerShare& share_;
  OwnerBrief brief_;
  std::vector<const proto::OwnerShare::Invitation*> shares_;
  std::vector<std::uint32_t> rooms_;
  std::map<std::size_t, std::vector<std::uint32_t>> further_rooms_;  // By invitation, if it has any.
  std::vector<std::optional<Slot>> standings_;
  std::vector<Agenda::Booking> optional_invitations_;
  Agenda agenda_;
  std::size_t unfinished_ = 0;
  std::uint32_t last_round_ = 0;
};

}  // namespace almanac
