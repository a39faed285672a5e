#pragma once

#include <functional>

#include "common/runtime/keys.hpp"
#include "common/runtime/node.hpp"

namespace almanac {

struct HostHooks {
  std::function<void()> on_ready;  // Signals are handled from here on.
  std::function<void()> on_tick;   // A few times a second.
};

// Drives a node over ZeroMQ until its run ends. Throws RunError if the run fails, and Interrupted on SIGINT,
// SIGTERM or SIGHUP. SIGUSR1 asks the negotiation to wind up.
void run_on_zmq(const proto::NodeConfig& config, const std::optional<HostKey>& host_key, AgentFactory& local_agents,
                NodeListener& listener, const HostHooks& hooks);

}  // namespace almanac
