#pragma once

#include <string>
#include <vector>

#include "agents/host/local_agents.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac::test {

// An instance's agents, for a test that delivers messages by hand. Messages are in protobuf's text format.
class HandDrivenAgents {
 public:
  HandDrivenAgents(const Instance& instance, const RunRequest& request);

  // Each returns what the agent sent, as "receiver: message".
  std::vector<std::string> start(const std::string& agent);
  std::vector<std::string> deliver(const std::string& from, const std::string& to, const std::string& message);

  const LocalAgents& local_agents() const { return local_agents_; }

 private:
  Address address_of(const std::string& name) const;
  std::vector<std::string> sent(const Outbox& out) const;

  proto::NodeConfig config_;
  LocalAgents local_agents_;
  std::vector<AgentFactory::Member> members_;
  IdVector<Address, std::string> names_;
};

}  // namespace almanac::test
