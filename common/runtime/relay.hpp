#pragma once

#include <optional>
#include <string>

#include "common/runtime/epoch_secrets.hpp"

namespace almanac {

// One host's end of the relay for one epoch. It wraps the frames that go through the hub to another host, and unwraps
// those that come that way.
//
// Each direction between two hosts has its own key, which lasts one epoch. So a frame that the hub alters, turns back,
// gives to another host or keeps for a later epoch fails to open, and counts as lost. One that it repeats or delays is
// what a link expects of any network.
class Relay {
 public:
  // With `hides_sizes`, frames are padded to a power of two, so that their sizes say little of how many starts they
  // hold.
  Relay(const EpochSecrets& secrets, bool hides_sizes) : secrets_(secrets), hides_sizes_(hides_sizes) {}

  bool reaches(NodeId node) const { return secrets_.is_present(node); }
  proto::Relayed wrap(NodeId to, std::string frame);
  std::optional<std::string> unwrap(const proto::Relayed& relayed) const;

 private:
  const EpochSecrets& secrets_;
  bool hides_sizes_;
  std::map<NodeId, std::uint64_t> wrapped_;  // How many frames have gone to each.
};

}  // namespace almanac
