#include "agents/strategies/rounds/round_conductor.hpp"

#include <numeric>

namespace almanac {

void RoundConductor::hear(std::size_t event, const proto::Message& message, Outbox& out) {
  demand(message.has_end_round() && awaited_[event] && message.round() == standing_.round + 1, "it is out of turn");
  brief_.entrants[event].vet(message.end_round());
  note(event, message.end_round());
  awaited_[event] = false;
  if (--outstanding_ > 0) return;
  standing_.round += std::exchange(runs_ahead_, false) ? 2 : 1;
  close_round();
  next_round(out);
}

void RoundConductor::next_round(Outbox& out) {
  out_ = &out;
  plan_round();
  out_ = nullptr;
  finished_ = outstanding_ == 0;
}

proto::StartRound& RoundConductor::invite(std::span<const std::uint32_t> events) {
  recipients_.clear();
  for (const std::uint32_t event : events) {
    awaited_[event] = true;
    recipients_.push_back(brief_.addresses[event]);
  }
  outstanding_ += events.size();
  return *out_->send(recipients_, standing_.round + 1).mutable_start_round();
}

std::vector<std::uint32_t> RoundConductor::all_events() const {
  std::vector<std::uint32_t> events(brief_.addresses.size());
  std::iota(events.begin(), events.end(), 0);
  return events;
}

}  // namespace almanac
