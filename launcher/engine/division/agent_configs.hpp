#pragma once

#include <span>
#include <string>
#include <vector>

#include "common/problem/problem.hpp"
#include "common/runtime/address.hpp"
#include "launcher/engine/division/pass_plan.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Cuts a problem into the configurations of processes. Each holds only what its own agents may know: a person's
// preferences and busy time go to that person's agent alone. The problem must outlive it.
class AgentConfigs {
 public:
  AgentConfigs(const Problem& problem, proto::Settings settings, std::uint64_t seed);

  const AddressMap& address_map() const { return address_map_; }
  bool has_dates() const { return problem_.calendar.dates != nullptr; }
  const proto::Settings& settings() const { return settings_; }
  bool is_sealed() const { return settings_.sealed(); }
  // In a sealed run. The delegates' addresses follow all others.
  Address delegate_of(NodeId node) const { return Address(address_map_.agents() + node.value); }
  std::vector<Address> everyone() const;

  // A configuration with these agents' data and nobody else's. It has no network yet.
  proto::NodeConfig config_for(std::span<const Address> agents) const;
  proto::NodeConfig config_for_all() const { return config_for(everyone()); }

  // An event's parties, or an owner's events: ascending. The synchronizer, who talks to every event, is left out.
  const std::vector<Address>& contacts(Address agent) const { return contacts_[agent]; }

  // The event of an order's later meeting.
  Address later_event(Address order) const {
    return AddressMap::address(problem_.orders[address_map_.order(order)].later);
  }

  // How many starts all attendees list together.
  std::size_t offers() const;

  // For messages: `person "ana"`.
  std::string name(Address agent) const;

 private:
  void fill_synchronizer(proto::SynchronizerShare& share) const;
  void fill_event(MeetingId id, proto::EventShare& share) const;
  void fill_owner(Address owner, proto::OwnerShare& share) const;
  void fill_order(OrderId id, proto::OwnerShare& share) const;
  void fill_passes(std::span<const Address> agents, proto::NodeConfig& config) const;
  std::optional<Slot> expected_by(Address owner, MeetingId id) const;
  void fill_travel(Address owner, proto::OwnerShare& share) const;

  const Problem& problem_;
  proto::Settings settings_;
  std::uint64_t seed_;
  AddressMap address_map_;
  IdVector<MeetingId, Lead> leads_;
  IdVector<MeetingId, Slot> earliest_;  // Leaving out the starts that orders rule out tightens market's bound.
  PassPlan passes_;
  IdVector<Address, std::vector<Address>> contacts_;
  IdVector<PersonId, std::vector<const Attendee*>> attendances_;  // In the order of the person's contacts.
};

// The seed of a person's privacy noise in a local run.
std::uint64_t private_seed(std::uint64_t run_seed, const std::string& person);

}  // namespace almanac
