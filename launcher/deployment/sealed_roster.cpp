#include "launcher/deployment/sealed_roster.hpp"

#include <fmt/format.h>

#include "common/compile/windows.hpp"
#include "common/runtime/conversions.hpp"
#include "common/runtime/keys.hpp"
#include "common/runtime/sealing.hpp"
#include "common/support/random.hpp"

namespace almanac {
namespace {

void add_hosts(const Meeting& meeting, const AddressMap& address_map, const Partition& partition,
               proto::Sealing::Meeting& entry) {
  std::map<NodeId, proto::Sealing::Attendance> hosts{{NodeId(entry.node()), {}}};
  const bool has_a_quorum = most_absentees(meeting) > 0;
  for (const Attendee& attendee : meeting.attendees) {
    const Address person = address_map.address(attendee.person);
    proto::Sealing::Attendance& host = hosts[partition[person]];
    attendee.optional ? host.add_others(person.value) : host.add_required(person.value);
    if (has_a_quorum && is_dispensable(attendee)) host.add_dispensable(person.value);
  }
  for (const std::vector<RoomId>& rooms : meeting.further_rooms) {
    for (const RoomId room : rooms)
      hosts[partition[address_map.address(room)]].add_others(address_map.address(room).value);
  }
  for (auto& [node, host] : hosts) {
    host.set_node(node.value);
    host.set_has_required(!host.required().empty());
    host.set_are_all_dispensable(host.has_required() && host.dispensable_size() == host.required_size());
    std::ranges::sort(*host.mutable_dispensable());
    std::ranges::sort(*host.mutable_required());
    std::ranges::sort(*host.mutable_others());
    *entry.add_hosts() = host;
  }
}

proto::Sealing::Meeting for_the_hub(const proto::Sealing::Meeting& meeting) {
  proto::Sealing::Meeting told;
  told.set_event(meeting.event());
  told.set_node(meeting.node());
  for (const proto::Sealing::Attendance& host : meeting.hosts()) {
    proto::Sealing::Attendance& attendance = *told.add_hosts();
    attendance.set_node(host.node());
    attendance.set_has_required(host.has_required());
    attendance.set_are_all_dispensable(host.are_all_dispensable());
  }
  return told;
}

}  // namespace

SealedRoster::SealedRoster(const Instance& instance, const AgentConfigs& configs, const Partition& partition,
                           const IdVector<NodeId, Site>& sites) {
  for (const Site& site : sites) {
    proto::Sealing::Host& host = *all_.add_hosts();
    host.set_name(site.host);
    host.set_public_key(site.public_key);
  }
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    proto::Sealing::Meeting& entry = *all_.add_meetings();
    entry.set_event(AddressMap::address(id).value);
    entry.set_node(partition[AddressMap::address(id)].value);
    entry.set_length(meeting.length);
    entry.set_id(meeting.id);
    entry.set_salt(fmt::format("{:016x}{:016x}", random_id(), random_id()));
    std::vector<Slot> window = public_window(instance, meeting);
    if (configs.settings().privacy().hide_busy()) {  // Its decoys lie anywhere.
      window.resize(std::max(0, instance.calendar.slots() - meeting.length + 1));
      std::iota(window.begin(), window.end(), 0);
    }
    *entry.mutable_window() = ranges_of(window);
    add_hosts(meeting, configs.address_map(), partition, entry);
    all_.add_digests(digest_of(entry));
  }
}

void SealedRoster::add_to(proto::NodeConfig& config) const {
  proto::Sealing& sealing = *config.mutable_sealing();
  *sealing.mutable_hosts() = all_.hosts();
  *sealing.mutable_digests() = all_.digests();
  for (const proto::Sealing::Meeting& meeting : all_.meetings()) {
    if (config.has_synchronizer()) *sealing.add_meetings() = for_the_hub(meeting);
    if (attendance_of(meeting, NodeId(config.node())) != nullptr) *sealing.add_meetings() = meeting;
  }
  config.mutable_network()->set_agrees_keys(true);
}

}  // namespace almanac
