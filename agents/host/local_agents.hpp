#pragma once

#include <deque>
#include <optional>

#include "agents/event/event_agent.hpp"
#include "agents/representation/representation_agent.hpp"
#include "agents/sealing/boundary/boundary.hpp"
#include "agents/series/agents_in_passes.hpp"

namespace almanac {

// Throws InputError if this almanac does not have it.
const Strategy& strategy_named_in(const proto::NodeConfig& config);

// The agents of one process, as its configuration describes them. The configuration and the strategy must outlive them.
class LocalAgents final : public AgentFactory {
 public:
  explicit LocalAgents(const proto::NodeConfig& config);
  // At the hub, `settled` are the standing times of the occurrences whose series are in no pass.
  LocalAgents(const proto::NodeConfig& config, const Strategy& strategy, StandingTimes settled = {})
      : stated_config_(config), stated_strategy_(strategy), settled_(std::move(settled)) {}

  void take_secrets(const EpochSecrets& secrets) override { secrets_ = &secrets; }
  bool has_lost_places() const override;
  void set_keeps_places(bool keeps_places) override;
  std::vector<Member> assemble(const Absentees& absent) override;

  // Null in other processes than the hub, and before the negotiation begins.
  const Synchronizer* synchronizer() const { return synchronizer_.get(); }
  // Null unless the run is sealed.
  const Delegate* delegate() const { return delegate_ ? &*delegate_ : nullptr; }
  const std::deque<RepresentationAgent>& owners() const { return owners_; }

  // The agents that this epoch goes on without.
  const Absentees& absent() const { return absent_; }

  // Only at the hub, once the run has finished.
  proto::Result result(std::uint64_t messages) const;
  // Once they have finished: those of this process's events, or at the hub of all.
  std::map<Address, proto::Outcome> outcomes() const;

 private:
  void put_in_passes(std::vector<Member>& members);

  const proto::NodeConfig& config() const { return keeping_ ? keeping_->config : stated_config_; }
  const Strategy& strategy() const;

  // See place_keeping.hpp.
  struct PlaceKeeping {
    proto::NodeConfig config;
    proto::Result cut_short;  // Only at the hub.
  };

  const proto::NodeConfig& stated_config_;
  const Strategy& stated_strategy_;
  StandingTimes settled_;
  std::unique_ptr<PlaceKeeping> keeping_;
  const EpochSecrets* secrets_ = nullptr;
  std::unique_ptr<Synchronizer> synchronizer_;
  Absentees absent_;
  std::deque<EventAgent> events_;
  std::deque<RepresentationAgent> owners_;
  std::deque<RepresentationAgent> orders_;
  std::optional<Delegate> delegate_;
  // With series, the agents above are run through these.
  std::optional<InPasses::Setting> setting_;
  std::optional<SynchronizerInPasses> synchronizer_in_passes_;
  std::deque<EventInPasses> events_in_passes_;
  std::deque<OwnerInPasses> owners_in_passes_;
  std::optional<DelegateInPasses> delegate_in_passes_;
  std::optional<Boundary> boundary_;  // In a sealed run, all of them are run through this.
};

}  // namespace almanac
