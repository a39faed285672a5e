#pragma once

#include <string>
#include <vector>

#include "common/model/instance.hpp"
#include "common/runtime/address.hpp"
#include "common/support/files.hpp"
#include "common/support/notices.hpp"

namespace almanac {

struct Host {
  std::string name;     // Safe in paths, units and commands.
  std::string address;  // Empty if it only connects.
  std::string bind;     // If it listens on another address than others reach it by.
  int port = 7400;
  std::string public_key;  // If it brings its own key.
  std::vector<Address> pinned;
  std::string place;  // Of its entry: "file:line".

  // A person's own machine gets no agents but those that it asks for.
  bool takes_any_agent() const { return !address.empty() && public_key.empty(); }
};

using Hosts = IdVector<NodeId, Host>;

// For a sealed run, it also refuses what would break the promise.
Hosts read_hosts(const Path& path, const Instance& instance, const NoticeSink& notice, bool is_sealed = false);

}  // namespace almanac
