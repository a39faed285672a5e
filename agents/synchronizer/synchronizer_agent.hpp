#pragma once

#include "agents/synchronizer/synchronizer.hpp"

namespace almanac {

// Paces the negotiation, through its side of the strategy, and collects the result. It hears only from events, and is
// sent no preference or calendar of any one person.
class SynchronizerAgent final : public Synchronizer {
 public:
  // `share` must outlive the agent.
  SynchronizerAgent(const proto::SynchronizerShare& share, const proto::Settings& settings, Calendar calendar,
                    const Strategy& strategy, const Absentees& absent);

  void start(Outbox& out) override;
  void receive(Address from, const proto::Message& message, Outbox& out) override;
  bool finished() const override { return phase_ == Phase::collecting && outstanding_ == 0; }
  void wind_up() override;
  std::string awaited() const override;

  Standing standing() const override { return conductor_ ? conductor_->standing() : Standing{}; }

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

  ConductorBrief brief_;
  Phase phase_ = Phase::gathering;
  IdVector<MeetingId, EventState> events_;
  std::size_t outstanding_;
  std::unique_ptr<Conductor> conductor_;

  Utility bonuses_ = 0;  // Of the events that are ready.
  bool wound_up_ = false;
};

// Throws ProtocolViolation if a figure is out of range.
ConductorBrief::Entrant entrant_of(const proto::Ready& ready);

}  // namespace almanac
