#include "tests/support/hand_driven_agents.hpp"

#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include "common/compile/steering.hpp"
#include "launcher/engine/division/agent_configs.hpp"

namespace almanac::test {

HandDrivenAgents::HandDrivenAgents(const Instance& instance, const RunRequest& request)
    : config_(AgentConfigs(steered_problem_of(instance), request.settings, request.seed).config_for_all()),
      local_agents_(config_),
      members_(local_agents_.assemble({})),
      names_{"synchronizer"} {
  for (const auto& event : config_.events()) names_.push_back(event.id());
  for (const auto& owner : config_.owners()) names_.push_back(owner.id());
}

std::vector<std::string> HandDrivenAgents::start(const std::string& agent) {
  Outbox out;
  members_.at(address_of(agent).value).agent->start(out);
  return sent(out);
}

std::vector<std::string> HandDrivenAgents::deliver(const std::string& from, const std::string& to,
                                                   const std::string& message) {
  proto::Message parsed;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(message, &parsed)) << message;
  Outbox out;
  members_.at(address_of(to).value).agent->receive(address_of(from), parsed, out);
  return sent(out);
}

Address HandDrivenAgents::address_of(const std::string& name) const {
  return Address(std::ranges::find(names_, name) - names_.begin());
}

std::vector<std::string> HandDrivenAgents::sent(const Outbox& out) const {
  std::vector<std::string> lines;
  for (const Outbox::Post& post : out.posts()) {
    for (const Address to : out.recipients(post)) lines.push_back(names_[to] + ": " + post.message->ShortDebugString());
  }
  std::ranges::sort(lines);
  return lines;
}

}  // namespace almanac::test
