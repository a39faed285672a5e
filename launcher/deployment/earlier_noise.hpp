#pragma once

#include "common/runtime/keys.hpp"
#include "proto/config.pb.h"

namespace almanac {

// The seeds of privacy noise in the bundles that a deployment replaces. They outlive the keys: a host that saw
// someone's values under several noises could average the noise away.
class EarlierNoise {
 public:
  explicit EarlierNoise(const Path& bundles);

  // Makes the key give this host's people the noise that they had.
  void keep_in(HostKey& host_key, const proto::NodeConfig& config) const;

 private:
  std::map<std::string, std::uint64_t> by_host_;
  std::map<std::string, std::uint64_t> by_person_;
};

constexpr const char* kKeyFile = "secret.key";
constexpr const char* kConfigFile = "agents.json";

}  // namespace almanac
