#include "launcher/engine/division/agent_configs.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "agents/synchronizer/result.hpp"
#include "common/planning/bonuses.hpp"
#include "common/planning/invites.hpp"
#include "common/rules/owner_rules.hpp"
#include "common/runtime/config_file.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"

namespace almanac {

AgentConfigs::AgentConfigs(const Instance& instance, proto::Settings settings, std::uint64_t seed, Calendars calendars)
    : instance_(instance),
      settings_(std::move(settings)),
      seed_(seed),
      calendars_(calendars),
      address_map_{instance.meetings.size(), instance.people.size(), instance.rooms.size()},
      bonuses_(bonuses_of(instance)),
      contacts_(address_map_.agents()),
      attendances_(address_map_.people) {
  for (const MeetingId id : instance.meetings.ids()) {
    std::vector<Address>& parties = contacts_[AddressMap::address(id)];
    for (const Attendee& attendee : instance.meetings[id].attendees) {
      parties.push_back(address_map_.address(attendee.person));
      attendances_[attendee.person].push_back(&attendee);
    }
    for (const RoomId room : instance.meetings[id].rooms) parties.push_back(address_map_.address(room));
    std::ranges::sort(parties);
    for (const Address party : parties) contacts_[party].push_back(AddressMap::address(id));
  }
}

proto::NodeConfig AgentConfigs::config_for(std::span<const Address> agents) const {
  proto::NodeConfig config;
  config.set_version(kConfigVersion);
  *config.mutable_settings() = settings_;
  *config.mutable_calendar() = to_message(instance_.calendar);
  config.set_addresses(address_map_.agents());
  for (const Address agent : agents) {
    if (agent == kSynchronizer) {
      fill_synchronizer(*config.mutable_synchronizer());
    } else if (address_map_.is_meeting(agent)) {
      fill_event(AddressMap::meeting(agent), *config.add_events());
    } else {
      fill_owner(agent, *config.add_owners());
    }
  }
  if (std::ranges::any_of(config.owners(), &proto::OwnerShare::has_calendar_file)) {
    for (const std::string& uid : own_uids(instance_)) config.add_own_uids(uid);
  }
  if (instance_.previous) fill_previous(config);
  return config;
}

std::vector<Address> AgentConfigs::everyone() const {
  std::vector<Address> agents;
  for (const Address agent : contacts_.ids()) agents.push_back(agent);
  return agents;
}

std::size_t AgentConfigs::offers() const {
  std::size_t count = 0;
  for (const auto& attendances : attendances_) {
    for (const Attendee* attendee : attendances) count += attendee->offers.size();
  }
  return count;
}

std::string AgentConfigs::name(Address agent) const {
  if (agent == kSynchronizer) return "the synchronizer";
  if (address_map_.is_meeting(agent)) return "meeting " + in_quotes(instance_.meetings[AddressMap::meeting(agent)].id);
  if (address_map_.is_person(agent)) return "person " + in_quotes(instance_.people[address_map_.person(agent)].id);
  return "room " + in_quotes(instance_.rooms[address_map_.room(agent)].id);
}

void AgentConfigs::fill_synchronizer(proto::SynchronizerShare& share) const {
  for (const Meeting& meeting : instance_.meetings) {
    share.add_meetings(meeting.id);
    *share.add_facts() = facts_of(meeting, instance_.locations[meeting.location]);
  }
  for (const Person& person : instance_.people) share.add_people(person.id);
  for (const Room& room : instance_.rooms) share.add_rooms(room.id);
  share.set_run_seed(seed_);
  share.set_seed(derive_seed(seed_, "synchronizer"));
}

void AgentConfigs::fill_event(MeetingId id, proto::EventShare& share) const {
  const Meeting& meeting = instance_.meetings[id];
  share.set_address(AddressMap::address(id).value);
  share.set_id(meeting.id);
  share.set_length(meeting.length);
  share.set_seed(derive_seed(seed_, "event", meeting.id));
  for (const Attendee& attendee : meeting.attendees) {
    proto::EventShare::Party& party = *share.add_parties();
    party.set_address(address_map_.address(attendee.person).value);
    party.set_role(attendee.optional ? proto::OPTIONAL : proto::REQUIRED);
  }
  for (const RoomId room : meeting.rooms) {
    proto::EventShare::Party& party = *share.add_parties();
    party.set_address(address_map_.address(room).value);
    party.set_role(proto::ROOM);
    party.set_capacity(instance_.rooms[room].capacity);
  }
  if (meeting.pinned) share.set_pinned(*meeting.pinned);
  const Bonuses& bonuses = bonuses_[id];
  if (bonuses.previous) share.set_previous(*bonuses.previous);
  if (bonuses.previous_room != kNoRoom) share.set_previous_room(share.parties(bonuses.previous_room).address());
  share.set_for_staying(bonuses.for_staying);
  share.set_for_a_place(bonuses.for_a_place);
  std::sort(share.mutable_parties()->pointer_begin(), share.mutable_parties()->pointer_end(),
            [](const auto* a, const auto* b) { return a->address() < b->address(); });
}

void AgentConfigs::fill_owner(Address owner, proto::OwnerShare& share) const {
  const bool is_room = address_map_.is_room(owner);
  const auto& file = is_room ? instance_.rooms[address_map_.room(owner)].calendar_file
                             : instance_.people[address_map_.person(owner)].calendar_file;
  std::span<const Slot> busy =
      is_room ? instance_.rooms[address_map_.room(owner)].busy : instance_.people[address_map_.person(owner)].busy;
  if (file && calendars_ == Calendars::read_by_agents) {
    busy = {};
    share.mutable_calendar_file()->set_path(file->missing ? "" : std::filesystem::absolute(file->path));
    share.mutable_calendar_file()->set_zone(file->zone);
    share.mutable_calendar_file()->set_address(file->address);
  }
  share.set_address(owner.value);
  share.set_id(is_room ? instance_.rooms[address_map_.room(owner)].id
                       : instance_.people[address_map_.person(owner)].id);
  share.set_awaits_calendar(!is_room && instance_.people[address_map_.person(owner)].withheld);
  share.set_seed(private_seed(seed_, share.id()));
  share.mutable_busy()->Assign(busy.begin(), busy.end());
  for (std::size_t position = 0; position < contacts_[owner].size(); ++position) {
    const Address event = contacts_[owner][position];
    const Meeting& meeting = instance_.meetings[AddressMap::meeting(event)];
    proto::OwnerShare::Invitation& invitation = *share.add_invitations();
    invitation.set_event(event.value);
    invitation.set_id(meeting.id);
    invitation.set_length(meeting.length);
    if (is_room) {
      invitation.set_role(proto::ROOM);
      continue;
    }
    const Attendee& attendee = *attendances_[address_map_.person(owner)][position];
    invitation.set_role(attendee.optional ? proto::OPTIONAL : proto::REQUIRED);
    *invitation.mutable_facts() = facts_of(meeting, instance_.locations[meeting.location]);
    for (const RoomId id : meeting.rooms) {
      proto::OwnerShare::Room& room = *invitation.add_rooms();
      room.set_address(address_map_.address(id).value);
      room.set_id(instance_.rooms[id].id);
      room.set_capacity(instance_.rooms[id].capacity);
    }
    invitation.set_location(meeting.location.value);
    set_offers(
        invitation,
        OwnerRules::of_person(instance_.calendar, busy, instance_.travel).open_offers(attendee.offers, meeting.length));
  }
  if (!is_room && instance_.travel.longest() > 0) fill_travel(owner, share);
}

// The synchronizer is not told who attends what, and a person is told only of their own meetings.
void AgentConfigs::fill_previous(proto::NodeConfig& config) const {
  Previous known = *instance_.previous;
  if (!config.has_synchronizer()) known.meetings.clear();
  std::set<std::string> owners;
  std::map<std::string, std::vector<std::string>> invited;
  for (const proto::OwnerShare& owner : config.owners()) {
    owners.insert(owner.id());
    for (const auto& invitation : owner.invitations()) {
      if (invitation.role() == proto::REQUIRED) invited[invitation.id()].push_back(owner.id());
    }
  }
  for (Invite& invite : known.invites) {
    if (invite.attendees.empty()) invite.attendees = invited[invite.id];  // A deployment's schedule does not say.
    keep_names(invite, [&](const std::string& name) { return owners.contains(name); });
  }
  std::erase_if(known.invites, [&](const Invite& invite) {
    return !config.has_synchronizer() && invite.attendees.empty() && invite.dropped.empty();
  });
  *config.mutable_previous_schedule() = to_message(known);
}

void AgentConfigs::fill_travel(Address owner, proto::OwnerShare& share) const {
  std::set<LocationId> visited;
  for (const Address event : contacts_[owner]) visited.insert(instance_.meetings[AddressMap::meeting(event)].location);
  const auto& routes = instance_.travel.routes();
  for (const LocationId from : visited) {
    for (auto route = routes.lower_bound({from, from}); route != routes.end() && route->first.first == from; ++route) {
      if (!visited.contains(route->first.second)) continue;
      proto::OwnerShare::Trip& trip = *share.add_travel();
      trip.set_from(from.value);
      trip.set_to(route->first.second.value);
      trip.set_slots(route->second);
    }
  }
}

std::uint64_t private_seed(std::uint64_t run_seed, const std::string& person) {
  return derive_seed(run_seed, "person", person);
}

}  // namespace almanac
