#include "agents/host/local_agents.hpp"

#include "agents/host/place_keeping.hpp"
#include "agents/strategies/registry.hpp"
#include "common/runtime/conversions.hpp"
#include "common/runtime/sealing.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {

const Strategy& strategy_named_in(const proto::NodeConfig& config) {
  const Strategy* strategy = find_strategy(config.settings().strategy());
  if (strategy == nullptr || (config.settings().sealed() && strategy->make_tallier == nullptr)) {
    throw InputError("this almanac has no strategy {} for agents. Install the version that wrote the configuration.",
                     in_quotes(config.settings().strategy()));
  }
  return *strategy;
}

LocalAgents::LocalAgents(const proto::NodeConfig& config) : LocalAgents(config, strategy_named_in(config)) {}

std::vector<AgentFactory::Member> LocalAgents::assemble(const Absentees& absent) {
  const Calendar calendar = calendar_of(config());
  const proto::Settings& settings = config().settings();
  absent_ = absent;
  events_.clear();
  owners_.clear();
  orders_.clear();
  std::vector<Member> members;
  if (config().has_synchronizer()) {
    synchronizer_ = make_synchronizer(config(), calendar, strategy(), absent);
    members.push_back({kSynchronizer, synchronizer_.get()});
  }
  for (const proto::EventShare& share : config().events()) {
    members.push_back({Address(share.address()), &events_.emplace_back(share, settings, calendar, strategy(), absent)});
  }
  for (const proto::OwnerShare& share : config().owners()) {
    members.push_back({Address(share.address()), &owners_.emplace_back(share, settings, calendar, strategy(), absent)});
  }
  for (const proto::OwnerShare& share : config().orders()) {
    members.push_back({Address(share.address()), &orders_.emplace_back(share, settings, calendar, strategy(), absent)});
  }
  if (const std::optional<Address> address = own_delegate(config())) {
    std::vector<Delegate::Charge> charges;
    for (const proto::EventShare& share : config().events()) charges.push_back({Address(share.address())});
    members.push_back({*address, &delegate_.emplace(config(), charges, strategy())});
  }
  synchronizer_in_passes_.reset();
  if (!config().passes().empty() || !settled_.empty()) put_in_passes(members);
  if (settings.sealed()) boundary_.emplace(config(), has_masks(config()) ? secrets_ : nullptr, members);
  return members;
}

// `members` are in the order of `assemble`.
void LocalAgents::put_in_passes(std::vector<Member>& members) {
  events_in_passes_.clear();
  owners_in_passes_.clear();
  const InPasses::Setting& setting =
      setting_.emplace(InPasses::Setting{config(), calendar_of(config()), strategy(), absent_});
  auto member = members.begin();
  if (synchronizer_) member++->agent = &synchronizer_in_passes_.emplace(setting, *synchronizer_, settled_);
  for (int nth = 0; nth < config().events_size(); ++nth)
    member++->agent = &events_in_passes_.emplace_back(setting, config().events(nth), events_[nth]);
  for (int nth = 0; nth < config().owners_size(); ++nth)
    member++->agent = &owners_in_passes_.emplace_back(setting, config().owners(nth), owners_[nth]);
  for (int nth = 0; nth < config().orders_size(); ++nth)
    member++->agent = &owners_in_passes_.emplace_back(setting, config().orders(nth), orders_[nth]);
  if (delegate_) member->agent = &delegate_in_passes_.emplace(setting, *delegate_);
}

proto::Result LocalAgents::result(std::uint64_t messages) const {
  proto::Result result = synchronizer_->result();
  result.set_messages(messages);
  if (synchronizer_in_passes_) synchronizer_in_passes_->complete(result);
  return keeping_ ? with_figures_of(keeping_->cut_short, std::move(result)) : result;
}

std::map<Address, proto::Outcome> LocalAgents::outcomes() const {
  std::map<Address, proto::Outcome> outcomes;
  for (int nth = 0; nth < config().events_size(); ++nth)
    outcomes[Address(config().events(nth).address())] = events_[nth].outcome();
  const proto::Result all = synchronizer_ ? result(0) : proto::Result();
  for (int meeting = 0; meeting < all.outcomes_size(); ++meeting)
    outcomes[AddressMap::address(MeetingId(meeting))] = all.outcomes(meeting);
  return outcomes;
}

bool LocalAgents::has_lost_places() const {
  return !keeping_ && stated_config_.has_previous_schedule() && almanac::has_lost_places(stated_config_, result(0));
}

void LocalAgents::set_keeps_places(bool keeps_places) {
  if (!keeps_places) return keeping_.reset();
  keeping_ = std::make_unique<PlaceKeeping>(
      PlaceKeeping{config_for_keeping_places(stated_config_, events_), synchronizer_ ? result(0) : proto::Result()});
}

const Strategy& LocalAgents::strategy() const {
  return keeping_ ? strategy_named_in(keeping_->config) : stated_strategy_;
}

}  // namespace almanac
