#pragma once

#include <map>

#include "agents/strategies/totals.hpp"
#include "proto/config.pb.h"

namespace almanac {

// In a sealed run, stands in for the synchronizer on one host. The host's agents report to it as they would to the
// synchronizer, and it sends the hub only their sums, and at the end their outcomes.
//
// Invariant: it answers the set-up, each StartRound and Finish with exactly one Totals, whether or not any of its
// events takes part. Otherwise the masks would not cancel, and its silence would tell.
class Delegate final : public Agent {
 public:
  // The events that report to it.
  struct Charge {
    Address event;
    bool hides_outcome = false;  // Its start is no part of the final schedule.
  };

  // `config` must outlive the agent.
  Delegate(const proto::NodeConfig& config, const std::vector<Charge>& charges, const Strategy& strategy);

  void start(Outbox& out) override { report_if_complete(out); }
  void receive(Address from, const proto::Message& message, Outbox& out) override;
  bool finished() const override { return phase_ == Phase::finished; }

  // Its events that have no place, and why. The hub is not told whether they had a common start.
  std::map<Address, proto::Reason> left_out() const;

 private:
  // It is `idle` while it awaits the hub.
  enum class Phase : std::uint8_t { gathering, idle, in_round, collecting, finished };
  struct EventState {
    bool hides_outcome = false;
    bool awaited = true;
    std::optional<ConductorBrief::Entrant> entrant;
    std::uint32_t position = 0;  // In the tallier's brief.
    proto::Outcome outcome;
  };
  struct RoundFigures {
    std::size_t people = 0;
    proto::sealed::Figures sums;
  };

  void obey(const proto::Message& message, Outbox& out);
  void hear_event(EventState& event, const proto::Message& message);
  void hear_owner(Address owner, const proto::Message& message);
  void await_events(std::span<const Address> events);
  void report_if_complete(Outbox& out);
  void make_tallier();
  void add_outcomes(proto::Totals& totals);

  const Strategy& strategy_;
  ConductorBrief brief_;
  std::unique_ptr<Tallier> tallier_;
  Phase phase_ = Phase::gathering;
  std::uint32_t round_ = 0;
  std::map<Address, EventState> events_;
  std::size_t outstanding_;
  std::map<Address, bool> unfinished_owners_;  // Whether each is a person.
  std::size_t unfinished_people_ = 0;
  std::map<std::uint32_t, RoundFigures> figures_;  // People can be a round or two ahead of the delegate.
  ReadyTotals ready_;
  FinalTotals final_;
};

}  // namespace almanac
