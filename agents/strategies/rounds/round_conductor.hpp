#pragma once

#include "agents/strategies/strategy.hpp"

namespace almanac {

// The synchronizer's part in the five steps: it starts a round when all events of the last one have ended it.
class RoundConductor : public Conductor {
 public:
  explicit RoundConductor(const ConductorBrief& brief) : brief_(brief), awaited_(brief.addresses.size()) {}

  void start(Outbox& out) final { next_round(out); }
  void hear(std::size_t event, const proto::Message& message, Outbox& out) final;
  bool awaits(std::size_t event) const final { return awaited_[event]; }
  bool finished() const final { return finished_; }
  void wind_up() final { hurried_ = true; }
  Standing standing() const final { return standing_; }
  void report(proto::Result& result) const override { result.set_cut_short(cut_short_); }

 protected:
  // Calls `invite` for the events of the next round. Inviting none ends the negotiation.
  virtual void plan_round() = 0;

  // EndRounds come in any order, and the result must not depend on it. It may throw ProtocolViolation, before it
  // changes anything.
  virtual void note(std::size_t event, const proto::EndRound& end) = 0;

  // Called when all events of the round have ended it.
  virtual void close_round() {}

  proto::StartRound& invite(std::span<const std::uint32_t> events);

  // Says that the StartRounds of this plan bring a second round.
  void run_ahead() { runs_ahead_ = true; }
  // Whether to stop here because the time is up. Asking marks the result as cut short if so.
  bool out_of_time() { return cut_short_ = hurried_; }

  void set_standing(Utility welfare, std::uint32_t placed) { standing_ = {standing_.round, welfare, placed}; }

  const ConductorBrief& brief() const { return brief_; }
  std::vector<std::uint32_t> all_events() const;
  bool has_bonuses() const {
    return std::ranges::any_of(brief_.entrants, [](const auto& entrant) { return entrant.top_bonus > 0; });
  }
  bool is_steered() const { return std::ranges::any_of(brief_.entrants, &ConductorBrief::Entrant::is_steered); }
  std::uint32_t rounds_done() const { return standing_.round; }

 private:
  void next_round(Outbox& out);

  const ConductorBrief& brief_;
  std::vector<bool> awaited_;
  std::size_t outstanding_ = 0;
  std::vector<Address> recipients_;
  Outbox* out_ = nullptr;  // While a round is planned.
  Standing standing_;
  bool runs_ahead_ = false;
  bool hurried_ = false;
  bool cut_short_ = false;
  bool finished_ = false;
};

}  // namespace almanac
