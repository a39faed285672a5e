#include "launcher/deployment/sealed_placement.hpp"

#include <algorithm>
#include <map>

#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr NodeId kFirstAfterHub{1};

AddressMap address_map_of(const Instance& instance) {
  return {instance.meetings.size(), instance.people.size(), instance.rooms.size(), instance.orders.size()};
}

// An agent that is pinned to no host is left at the hub.
Partition pins_of(const Hosts& hosts, const AddressMap& address_map) {
  Partition pins(address_map.agents(), kHub);
  for (const NodeId node : hosts.ids()) {
    for (const Address agent : hosts[node].pinned) pins[agent] = node;
  }
  return pins;
}

// The hosts that may run it, each with how many of its required attendees it has; or of any, if none is required. Where
// a quorum may excuse some of those and not others, only the others count.
std::map<NodeId, int> fit_hosts(const Meeting& meeting, const Partition& pins, const AddressMap& address_map) {
  const bool requires_nobody = meeting.required() == 0;
  const bool has_essential_ones = most_absentees(meeting) > 0 && is_in(true, meeting.attendees, &Attendee::essential);
  std::map<NodeId, int> hosts;
  for (const Attendee& attendee : meeting.attendees) {
    if (has_essential_ones ? attendee.essential : requires_nobody || !attendee.optional)
      ++hosts[pins[address_map.address(attendee.person)]];
  }
  return hosts;
}

void check_meetings(const Hosts& hosts, const Instance& instance, const Partition& pins, Problems& problems) {
  const AddressMap address_map = address_map_of(instance);
  std::vector<std::string> without_required;
  std::set<std::string> seen;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    const std::string& name = meeting.series ? meeting.series->id : meeting.id;
    const std::map<NodeId, int> fit = fit_hosts(meeting, pins, address_map);
    if (!seen.insert(name).second && meeting.series && pins[AddressMap::address(id)] == kHub) continue;
    if (meeting.required() == 0 && fit.size() > 1) without_required.push_back(in_quotes(name));
    const NodeId pin = pins[AddressMap::address(id)];
    if (pin == kHub || fit.contains(pin) || fit.empty()) continue;
    problems.add(
        hosts[pin].place,
        fmt::format("{} has none of the {} attendees of {}, and would learn when they are free. Take the "
                    "meeting off this host, or move it to {}.",
                    hosts[pin].name,
                    is_in(true, meeting.attendees, &Attendee::essential) && most_absentees(meeting) > 0 ? "essential"
                                                                                                        : "required",
                    in_quotes(name), hosts[fit.begin()->first].name));
  }
  if (without_required.empty()) return;
  problems.notice(hosts[kHub].place,
                  fmt::format("nobody is required at {}, so the host of each learns all starts at which each of its "
                              "attendees is free.",
                              listed(without_required)));
}

void warn_of_known_keys(const Hosts& hosts, Problems& problems) {
  std::vector<std::string> names;
  std::string place;
  for (const NodeId node : hosts.ids()) {
    if (node == kHub || !hosts[node].public_key.empty()) continue;
    if (names.empty()) place = hosts[node].place;
    names.push_back(hosts[node].name);
  }
  if (names.empty()) return;
  problems.notice(place, fmt::format("you will know the secret key of {}, and could pose as that host or read what it "
                                     "sends. Have each run `launcher keygen`, and add its `public_key`.",
                                     listed(names)));
}

}  // namespace

void check_sealed_hosts(const Hosts& hosts, const Instance& instance, Problems& problems) {
  const AddressMap address_map = address_map_of(instance);
  const Partition pins = pins_of(hosts, address_map);
  const std::string& hub = hosts[kHub].place;
  if (!hosts[kHub].pinned.empty())
    return problems.add(hub,
                        "the first host is the hub, which must learn no calendar. Move its people, meetings and "
                        "rooms to another host; that can run on the same machine.");
  if (hosts.size() == 1)
    return problems.add(hub, "a sealed run needs hosts besides the hub. Add them, with their `people`.");
  std::vector<std::string> unpinned;
  for (const PersonId id : instance.people.ids()) {
    if (pins[address_map.address(id)] == kHub) unpinned.push_back(in_quotes(instance.people[id].id));
  }
  if (!unpinned.empty())
    return problems.add(hub, fmt::format("a host sees its people's calendars, and no host lists {}. Add each under "
                                         "`people` of a host that they trust.",
                                         listed(unpinned)));
  // Left to itself, a room goes where its meetings are, and the next plan could take its calendar to another
  // organisation.
  for (const RoomId id : instance.rooms.ids()) {
    if (!instance.rooms[id].calendar_file || pins[address_map.address(id)] != kHub) continue;
    problems.add(
        hub, fmt::format("no host lists {}, which has a calendar. Add it under `rooms` of the host that keeps that.",
                         in_quotes(instance.rooms[id].id)));
  }
  check_meetings(hosts, instance, pins, problems);
  if (problems.count() == 0) warn_of_known_keys(hosts, problems);
}

Partition place_sealed(const AgentConfigs& configs, const Instance& instance, const Hosts& hosts) {
  const AddressMap& address_map = configs.address_map();
  Partition partition = pins_of(hosts, address_map);
  IdVector<NodeId, int> load(hosts.size());
  const auto best_of = [&](const std::map<NodeId, int>& counts) {
    const auto best = std::ranges::max_element(
        counts, {}, [&](const auto& host) { return std::pair(host.second, -load[host.first]); });
    return best == counts.end() ? kFirstAfterHub : best->first;
  };
  // Each further host of a series' occurrences would learn more than it needs to.
  std::map<std::string, NodeId> series_hosts;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    NodeId& home = partition[AddressMap::address(id)];
    const std::map<NodeId, int> fit = fit_hosts(meeting, partition, address_map);
    if (home == kHub && meeting.series && fit.contains(series_hosts[meeting.series->id]))
      home = series_hosts[meeting.series->id];
    if (home == kHub) home = best_of(fit);
    if (meeting.series) series_hosts[meeting.series->id] = home;
    ++load[home];
  }
  for (const Address agent : partition.ids()) {
    if (address_map.is_order(agent)) partition[agent] = partition[configs.later_event(agent)];
    if (!address_map.is_room(agent) || partition[agent] != kHub) continue;
    std::map<NodeId, int> users;
    for (const Address event : configs.contacts(agent)) ++users[partition[event]];
    partition[agent] = best_of(users);
  }
  return partition;
}

}  // namespace almanac
