#pragma once

#include <array>
#include <functional>
#include <map>
#include <span>

#include "common/runtime/address.hpp"
#include "common/runtime/keys.hpp"
#include "proto/config.pb.h"
#include "proto/link.pb.h"

namespace almanac {

using SecretKey = std::array<unsigned char, 32>;

// Fills its argument with bytes that nobody can guess.
using Entropy = std::function<void(std::span<unsigned char>)>;
void system_entropy(std::span<unsigned char> bytes);

// What a node makes its secrets from. Only tests give it other entropy than the system's.
struct SecretSource {
  std::optional<HostKey> host_key;
  Entropy entropy = system_entropy;
};

// A host's secrets for one epoch: the keys that it shares with each other host, and one that it shares with none.
//
// Each host draws a new X25519 key for the epoch, and the hub passes the public halves round. A pair's keys are a hash
// of two key exchanges: one between those, and one between the hosts' lasting keys. So:
// - No key comes back in another epoch, restart or rerun, whatever the hub passes on, since this host's own half is
// new.
// - A hub that swaps a half still lacks the lasting keys. The two hosts then disagree, and the run stalls.
// - One who has the lasting keys, and only listens, learns nothing.
class EpochSecrets {
 public:
  struct Shared {
    SecretKey sending;
    SecretKey receiving;  // The other host's `sending`.
    SecretKey masking;    // The same at both.
  };

  // The configuration must outlive it.
  EpochSecrets(const proto::NodeConfig& config, const SecretSource& source, std::uint64_t epoch);
  EpochSecrets(const EpochSecrets&) = delete;
  EpochSecrets& operator=(const EpochSecrets&) = delete;
  ~EpochSecrets();

  NodeId node() const { return NodeId(config_.node()); }
  std::uint64_t epoch() const { return epoch_; }
  proto::EpochKeys own_half() const;

  // Takes the public halves of all hosts that are present. False if they are malformed, or lack this host's.
  bool meet(const proto::EpochKeys& all);

  // The rest is for after `meet`.
  const std::vector<NodeId>& present() const { return present_; }  // Ascending.
  bool is_present(NodeId other) const { return halves_.contains(other); }
  // Throws RunError if that host's keys are missing or unusable.
  const Shared& shared_with(NodeId other) const;
  // It depends on every host's half, and on this one's secret.
  const SecretKey& own() const { return own_; }

 private:
  struct KeyPair {
    SecretKey secret;
    SecretKey half;
  };

  std::optional<std::string> lasting_key_of(NodeId other) const;

  const proto::NodeConfig& config_;
  std::uint64_t epoch_;
  KeyPair lasting_{};
  KeyPair fresh_{};
  SecretKey own_{};
  std::map<NodeId, std::string> halves_;
  std::vector<NodeId> present_;
  mutable std::map<NodeId, Shared> shared_;  // Worked out when they are first needed.
};

}  // namespace almanac
