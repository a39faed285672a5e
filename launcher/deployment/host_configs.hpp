#pragma once

#include "common/compile/steering.hpp"
#include "common/model/instance.hpp"
#include "common/runtime/keys.hpp"
#include "launcher/deployment/hosts.hpp"
#include "launcher/deployment/replan_briefing.hpp"
#include "launcher/deployment/sealed_roster.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

struct Deployment {
  const Instance& instance;
  RunRequest request;
  Hosts hosts;
  bool encrypted = true;
};

// Divides a deployment's agents among its hosts, and makes keys for those that bring none. The deployment must outlive
// it.
class HostConfigs {
 public:
  explicit HostConfigs(const Deployment& deployment);
  HostConfigs(const HostConfigs&) = delete;
  HostConfigs& operator=(const HostConfigs&) = delete;

  const AddressMap& address_map() const { return configs_.address_map(); }
  proto::NodeConfig config_for(NodeId node) const;
  // Nothing if the host brings its own.
  const std::optional<HostKey>& key_for(NodeId node) const { return keys_[node]; }

 private:
  const Deployment& deployment_;
  Problem problem_;
  IdVector<MeetingId, ReplanBonuses> replan_bonuses_;
  AgentConfigs configs_;
  ReplanBriefing replan_briefing_;
  Partition partition_;
  Topology topology_;
  std::uint64_t run_ = random_id();
  IdVector<NodeId, std::optional<HostKey>> keys_;
  IdVector<NodeId, Site> sites_;
  std::optional<SealedRoster> roster_;
};

}  // namespace almanac
