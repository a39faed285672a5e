#pragma once

#include <optional>

#include "common/runtime/address.hpp"
#include "common/support/random.hpp"
#include "proto/config.pb.h"

// What a configuration says of its run's sealing.
namespace almanac {

// Whether the run is sealed and deployed, so that what leaves a host is masked.
inline bool has_masks(const proto::NodeConfig& config) { return !config.sealing().hosts().empty(); }

inline Address delegate_of(const proto::NodeConfig& config, NodeId node) {
  return Address(config.sealing().first_delegate() + node.value);
}
inline NodeId node_of_delegate(const proto::NodeConfig& config, Address delegate) {
  return NodeId(delegate.value - config.sealing().first_delegate());
}
// In a sealed run every process has one, but for a hub that holds only the synchronizer.
std::optional<Address> own_delegate(const proto::NodeConfig& config);

// Null if this host has no part in it.
const proto::Sealing::Meeting* sealed_meeting(const proto::NodeConfig& config, Address event);
// Null if that host has nobody there.
const proto::Sealing::Attendance* attendance_of(const proto::Sealing::Meeting& meeting, NodeId node);

// Ascending.
std::vector<NodeId> required_hosts(const proto::Sealing::Meeting& meeting);

// At the hub: whether that node may be told who stays away from that meeting.
bool may_know_who_attends(const proto::NodeConfig& config, std::uint32_t event, NodeId node);

// It binds all that the hosts of a meeting must agree on.
std::string digest_of(const proto::Sealing::Meeting& meeting);

// A few words for people to compare. It covers the run, the strategy, every host's name and key, and every meeting.
std::string fingerprint_of(const proto::NodeConfig& config);

}  // namespace almanac
