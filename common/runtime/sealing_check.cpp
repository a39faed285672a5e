#include "common/runtime/sealing_check.hpp"

#include <algorithm>
#include <map>

#include "common/runtime/conversions.hpp"
#include "common/runtime/keys.hpp"
#include "common/runtime/sealing.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

using Homes = std::map<std::uint32_t, std::uint32_t>;  // Each agent's node.

// Nothing if an agent is in two places.
std::optional<Homes> homes_in(const proto::NodeConfig& config) {
  Homes homes;
  bool is_sound = true;
  const auto add = [&](std::uint32_t agent, std::uint32_t node) { is_sound &= homes.emplace(agent, node).second; };
  for (const proto::EventShare& event : config.events()) add(event.address(), config.node());
  for (const proto::OwnerShare& owner : config.owners()) add(owner.address(), config.node());
  for (const proto::OwnerShare& order : config.orders()) add(order.address(), config.node());
  for (const proto::Network::Peer& peer : config.network().peers()) {
    for (const std::uint32_t agent : peer.agents()) add(agent, peer.node());
  }
  return is_sound ? std::optional(homes) : std::nullopt;
}

bool has_the_listed_keys(const proto::NodeConfig& config) {
  const auto& hosts = config.sealing().hosts();
  const auto is_listed = [&](std::uint32_t node, const std::string& key) {
    return node < hosts.size() + 0U && hosts[static_cast<int>(node)].public_key() == key;
  };
  return is_listed(config.node(), config.network().public_key()) &&
         std::ranges::all_of(hosts, [](const auto& host) { return decode_key(host.public_key()).has_value(); }) &&
         std::ranges::all_of(config.network().peers(),
                             [&](const auto& peer) { return is_listed(peer.node(), peer.public_key()); });
}

bool is_at_home(const proto::NodeConfig& config, std::uint32_t agent, std::uint32_t node) {
  if (agent >= config.sealing().first_delegate())
    return node != kHub.value && delegate_of(config, NodeId(node)).value == agent;
  return (agent == kSynchronizer.value) == (node == kHub.value);
}

bool has_essential_attendees(const proto::Sealing::Attendance& host) {
  return host.required_size() > host.dispensable_size();
}

bool is_sound(const proto::Sealing::Attendance& host) {
  return host.has_required() == !host.required().empty() &&
         host.are_all_dispensable() == (host.has_required() && !has_essential_attendees(host)) &&
         std::ranges::is_sorted(host.required()) && std::ranges::is_sorted(host.others()) &&
         std::ranges::includes(host.required(), host.dispensable());
}

bool is_sound(const proto::Sealing::Meeting& meeting, const proto::NodeConfig& config, const Homes& homes) {
  const proto::Sealing& sealing = config.sealing();
  std::uint32_t last_node = kHub.value;
  for (const proto::Sealing::Attendance& host : meeting.hosts()) {
    if (host.node() <= std::exchange(last_node, host.node()) || host.node() >= sealing.hosts().size() + 0U)
      return false;
  }
  if (config.has_synchronizer()) return true;
  const auto home = homes.find(meeting.event());
  const proto::Sealing::Attendance* runner = attendance_of(meeting, NodeId(meeting.node()));
  return meeting.event() - 1 < sealing.digests().size() + 0U &&
         sealing.digests(static_cast<int>(meeting.event() - 1)) == digest_of(meeting) && home != homes.end() &&
         home->second == meeting.node() && runner != nullptr &&
         (runner->has_required() || required_hosts(meeting).empty()) &&
         attendance_of(meeting, NodeId(config.node())) != nullptr &&
         are_ranges_of_starts(meeting.window(), meeting.length(), calendar_of(config)) &&
         (has_essential_attendees(*runner) || std::ranges::none_of(meeting.hosts(), has_essential_attendees)) &&
         std::ranges::all_of(meeting.hosts(), [](const proto::Sealing::Attendance& host) { return is_sound(host); });
}

bool is_listed(const proto::OwnerShare& owner, const proto::OwnerShare::Invitation& invitation,
               const proto::NodeConfig& config) {
  const proto::Sealing::Meeting* meeting = sealed_meeting(config, Address(invitation.event()));
  if (meeting == nullptr || meeting->length() != invitation.length() || meeting->id() != invitation.id()) return false;
  const proto::Sealing::Attendance& own = *attendance_of(*meeting, NodeId(config.node()));
  return invitation.is_dispensable() == std::ranges::binary_search(own.dispensable(), owner.address()) &&
         std::ranges::binary_search(invitation.role() == proto::REQUIRED ? own.required() : own.others(),
                                    owner.address());
}

// A room tells its meetings its busy time in the clear, so a person must not pass for one.
bool is_room(const proto::OwnerShare& owner) {
  const auto is_as_a_room = [&](const proto::OwnerShare::Invitation& invitation) {
    return invitation.role() == proto::ROOM || (owner.is_a_room() && invitation.role() == proto::MEMBER);
  };
  return !owner.awaits_calendar() && !owner.has_plan_keys() && std::ranges::all_of(owner.invitations(), is_as_a_room);
}

std::optional<std::string> fault_in_meetings(const proto::NodeConfig& config, const Homes& homes) {
  std::uint32_t last_event = 0;
  for (const proto::Sealing::Meeting& meeting : config.sealing().meetings()) {
    if (meeting.event() <= std::exchange(last_event, meeting.event()) || !is_sound(meeting, config, homes))
      return "meeting " + in_quotes(meeting.id()) + " is not as the fingerprint has it";
  }
  for (const proto::OwnerShare& owner : config.owners()) {
    const bool is_a_room = is_room(owner);
    for (const proto::OwnerShare::Invitation& invitation : owner.invitations()) {
      if (is_a_room && invitation.role() == proto::ROOM) continue;
      const bool is_as_a_person = invitation.role() == proto::REQUIRED || invitation.role() == proto::OPTIONAL ||
                                  invitation.role() == proto::MEMBER;
      if (!is_as_a_person || !is_listed(owner, invitation, config))
        return fmt::format("the fingerprint does not cover the part of {} in {}", in_quotes(owner.id()),
                           in_quotes(invitation.id()));
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> fault_in_sealing(const proto::NodeConfig& config) {
  const proto::Sealing& sealing = config.sealing();
  if (config.settings().sealed() && (sealing.first_delegate() == 0 || sealing.first_delegate() >= config.addresses() ||
                                     config.node() >= config.addresses() - sealing.first_delegate()))
    return "it has no delegate";
  if (!has_masks(config)) {
    const bool is_deployed = !config.network().host().empty();
    return config.settings().sealed() && is_deployed ? std::optional("it lists no hosts") : std::nullopt;
  }
  if (!config.settings().sealed() || !config.network().encrypted() || !config.network().agrees_keys())
    return "its sealing or encryption is off";
  if (!has_the_listed_keys(config)) return "its peers' keys are not those of the fingerprint";
  const std::optional<Homes> homes = homes_in(config);
  if (!homes ||
      !std::ranges::all_of(*homes, [&](const auto& home) { return is_at_home(config, home.first, home.second); }))
    return "an agent is on the hub, or on two hosts";
  return fault_in_meetings(config, *homes);
}

}  // namespace almanac
