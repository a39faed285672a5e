#pragma once

#include "agents/strategies/strategy.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Paces the negotiation, through its side of the strategy, and collects the result. It hears only from events, and is
// sent no preference or calendar of any one person.
class SynchronizerAgent final : public Agent {
 public:
  // `share` must outlive the agent.
  SynchronizerAgent(const proto::SynchronizerShare& share, const proto::Settings& settings, Calendar calendar,
                    const Strategy& strategy, const Absentees& absent);

  void start(Outbox& out) override;
  void receive(Address from, const proto::Message& message, Outbox& out) override;
  bool finished() const override { return phase_ == Phase::collecting && outstanding_ == 0; }
  void wind_up() override;
  std::string awaited() const override;

  Standing standing() const { return conductor_ ? conductor_->standing() : Standing{}; }

  // Whole once the agent has finished, but for the count of messages.
  const proto::Result& result() const { return result_; }

 private:
  enum class Phase : std::uint8_t { gathering, negotiating, collecting };
  struct EventState {
    bool awaited = true;
    std::optional<ConductorBrief::Entrant> entrant;
    std::uint32_t position = 0;  // In the conductor's brief.
  };

  void gather(MeetingId meeting, const proto::Message& message, Outbox& out);
  void negotiate(Outbox& out);
  void follow_conductor(Outbox& out);
  void collect(MeetingId meeting, const proto::Message& message);

  const proto::SynchronizerShare& share_;
  const Strategy& strategy_;
  Calendar calendar_;
  AddressMap address_map_;
  ConductorBrief brief_;
  Phase phase_ = Phase::gathering;
  IdVector<MeetingId, EventState> events_;
  std::size_t outstanding_;
  std::unique_ptr<Conductor> conductor_;
  Standing recorded_;
  Utility bonuses_ = 0;  // Of the events that are ready.
  bool wound_up_ = false;
  bool sees_true_instance_;  // Nobody is absent, and no value is distorted: only then is a bound true.
  proto::Result result_;
};

inline AddressMap address_map_of(const proto::SynchronizerShare& share) {
  return {static_cast<std::size_t>(share.meetings_size()), static_cast<std::size_t>(share.people_size()),
          static_cast<std::size_t>(share.rooms_size()), static_cast<std::size_t>(share.orders_size())};
}

}  // namespace almanac
