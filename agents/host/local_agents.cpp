#include "agents/host/local_agents.hpp"

#include "agents/strategies/registry.hpp"
#include "common/runtime/conversions.hpp"
#include "common/runtime/sealing.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

const Strategy& strategy_named_in(const proto::NodeConfig& config) {
  const Strategy* strategy = find_strategy(config.settings().strategy());
  if (strategy == nullptr || (config.settings().sealed() && strategy->make_tallier == nullptr)) {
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
    synchronizer_ = make_synchronizer(config_, calendar, strategy_, absent);
    members.push_back({kSynchronizer, synchronizer_.get()});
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
  if (const std::optional<Address> address = own_delegate(config_)) {
    std::vector<Delegate::Charge> charges;
    for (const proto::EventShare& share : config_.events()) charges.push_back({Address(share.address())});
    members.push_back({*address, &delegate_.emplace(config_, charges, strategy_)});
  }
  if (!config_.passes().empty()) put_in_passes(members);
  if (settings.sealed()) boundary_.emplace(config_, has_masks(config_) ? secrets_ : nullptr, members);
  return members;
}

// `members` are in the order of `assemble`.
void LocalAgents::put_in_passes(std::vector<Member>& members) {
  events_in_passes_.clear();
  owners_in_passes_.clear();
  synchronizer_in_passes_.reset();
  const InPasses::Setting& setting =
      setting_.emplace(InPasses::Setting{config_, calendar_of(config_), strategy_, absent_});
  auto member = members.begin();
  if (synchronizer_) member++->agent = &synchronizer_in_passes_.emplace(setting, *synchronizer_);
  for (int nth = 0; nth < config_.events_size(); ++nth)
    member++->agent = &events_in_passes_.emplace_back(setting, config_.events(nth), events_[nth]);
  for (int nth = 0; nth < config_.owners_size(); ++nth)
    member++->agent = &owners_in_passes_.emplace_back(setting, config_.owners(nth), owners_[nth]);
  for (int nth = 0; nth < config_.orders_size(); ++nth)
    member++->agent = &owners_in_passes_.emplace_back(setting, config_.orders(nth), orders_[nth]);
  if (delegate_) member->agent = &delegate_in_passes_.emplace(setting, *delegate_);
}

proto::Result LocalAgents::result(std::uint64_t messages) const {
  proto::Result result = synchronizer_->result();
  result.set_messages(messages);
  if (synchronizer_in_passes_) synchronizer_in_passes_->complete(result);
  return result;
}

}  // namespace almanac
