#include "agents/host/local_agents.hpp"

#include "agents/strategies/registry.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

const Strategy& strategy_named_in(const proto::NodeConfig& config) {
  const Strategy* strategy = find_strategy(config.settings().strategy());
  if (strategy == nullptr) {
    throw InputError("this almanac has no strategy {} for agents. Install the version that wrote the configuration.",
                     in_quotes(config.settings().strategy()));
  }
  return *strategy;
}

}  // namespace

LocalAgents::LocalAgents(const proto::NodeConfig& config) : LocalAgents(config, strategy_named_in(config)) {}

std::vector<AgentFactory::Member> LocalAgents::assemble(const Absentees& absent) {
  const Calendar calendar = calendar_of(config_);
  const proto::Settings& settings = config_.settings();
  absent_ = absent;
  events_.clear();
  owners_.clear();
  orders_.clear();
  std::vector<Member> members;
  if (config_.has_synchronizer()) {
    members.push_back(
        {kSynchronizer, &synchronizer_.emplace(config_.synchronizer(), settings, calendar, strategy_, absent)});
  }
  for (const proto::EventShare& share : config_.events()) {
    members.push_back({Address(share.address()), &events_.emplace_back(share, settings, calendar, strategy_, absent)});
  }
  for (const proto::OwnerShare& share : config_.owners()) {
    members.push_back({Address(share.address()), &owners_.emplace_back(share, settings, calendar, strategy_, absent)});
  }
  for (const proto::OwnerShare& share : config_.orders()) {
    members.push_back({Address(share.address()), &orders_.emplace_back(share, settings, calendar, strategy_, absent)});
  }
  return members;
}

proto::Result LocalAgents::result(std::uint64_t messages) const {
  proto::Result result = synchronizer_.value().result();
  result.set_messages(messages);
  return result;
}

}  // namespace almanac
