#pragma once

#include <span>
#include <string>
#include <vector>

#include "common/model/bonuses.hpp"
#include "common/model/instance.hpp"
#include "common/runtime/address.hpp"
#include "launcher/engine/division/pass_plan.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Cuts an instance into the configurations of processes. Each holds only what its own agents may know: a person's
// preferences and busy time go to that person's agent alone. The instance must outlive it.
class AgentConfigs {
 public:
  // Deployed hosts read their calendars and write their own results, and so need to know more than local processes.
  enum class Hosts { local, deployed };

  AgentConfigs(const Instance& instance, proto::Settings settings, std::uint64_t seed, Hosts hosts = Hosts::local);

  const AddressMap& address_map() const { return address_map_; }
  bool has_dates() const { return instance_.calendar.dates != nullptr; }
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
    return AddressMap::address(instance_.orders[address_map_.order(order)].later);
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
  void fill_known_meetings(proto::NodeConfig& config) const;
  void fill_previous(proto::NodeConfig& config) const;
  proto::MeetingFacts facts(const Meeting& meeting) const;
  void fill_travel(Address owner, proto::OwnerShare& share) const;
  void fill_plan_keys(proto::OwnerShare& share) const;

  const Instance& instance_;
  proto::Settings settings_;
  std::uint64_t seed_;
  Hosts hosts_;
  AddressMap address_map_;
  IdVector<MeetingId, Bonuses> bonuses_;
  IdVector<MeetingId, Lead> leads_;
  IdVector<MeetingId, Slot> earliest_;  // Leaving out the starts that orders rule out tightens market's bound.
  PassPlan passes_;
  IdVector<Address, std::vector<Address>> contacts_;
  IdVector<PersonId, std::vector<const Attendee*>> attendances_;  // In the order of the person's contacts.
};

// The seed of a person's privacy noise in a local run.
std::uint64_t private_seed(std::uint64_t run_seed, const std::string& person);

}  // namespace almanac
