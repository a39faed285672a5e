#include "launcher/engine/division/agent_configs.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "agents/synchronizer/result.hpp"
#include "common/formats/calendars/zone.hpp"
#include "common/planning/bonuses.hpp"
#include "common/planning/invites.hpp"
#include "common/planning/leads.hpp"
#include "common/planning/series_orders.hpp"
#include "common/planning/uids.hpp"
#include "common/planning/windows.hpp"
#include "common/rules/candidates.hpp"
#include "common/rules/orders.hpp"
#include "common/rules/owner_rules.hpp"
#include "common/runtime/config_file.hpp"
#include "common/runtime/conversions.hpp"
#include "common/runtime/sealing.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"

namespace almanac {

namespace {

std::string name_of(const Instance& instance, OrderId id) {
  return instance.meetings[instance.orders[id].later].id + " after " +
         instance.meetings[instance.orders[id].earlier].id;
}

}  // namespace

AgentConfigs::AgentConfigs(const Instance& instance, proto::Settings settings, std::uint64_t seed, Hosts hosts)
    : instance_(instance),
      settings_(std::move(settings)),
      seed_(seed),
      hosts_(hosts),
      address_map_{instance.meetings.size(), instance.people.size(), instance.rooms.size(), instance.orders.size()},
      bonuses_(bonuses_of(instance)),
      leads_(leads_of(instance, bonuses_)),
      earliest_(earliest_starts(instance)),
      passes_(plan_passes(instance, bonuses_, address_map_)),
      contacts_(address_map_.agents()),
      attendances_(address_map_.people) {
  const Orders orders(instance);
  for (const MeetingId id : instance.meetings.ids()) {
    std::vector<Address>& parties = contacts_[AddressMap::address(id)];
    for (const Attendee& attendee : instance.meetings[id].attendees) {
      parties.push_back(address_map_.address(attendee.person));
      attendances_[attendee.person].push_back(&attendee);
    }
    for (const RoomId room : instance.meetings[id].rooms) parties.push_back(address_map_.address(room));
    for (const OrderId order : orders.of(id)) parties.push_back(address_map_.address(order));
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
    } else if (address_map_.is_order(agent)) {
      fill_order(address_map_.order(agent), *config.add_orders());
    } else {
      fill_owner(agent, *config.add_owners());
    }
  }
  if (is_sealed()) {
    config.set_addresses(delegate_of(kHub).value + 1);
    config.mutable_sealing()->set_first_delegate(delegate_of(kHub).value);
    if (config.has_synchronizer() && own_delegate(config))
      config.mutable_sealing()->add_delegates(delegate_of(kHub).value);
  }
  fill_passes(agents, config);
  if (hosts_ == Hosts::local) return config;
  if (instance_.calendar.dates) *config.mutable_plan() = to_message(instance_.plan);
  fill_known_meetings(config);
  for (proto::OwnerShare& owner : *config.mutable_owners()) fill_plan_keys(owner);
  const auto may_have_calendar = [](const auto& owner) { return owner.has_calendar_file() || owner.has_plan_keys(); };
  if (std::ranges::any_of(config.owners(), may_have_calendar)) {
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
  if (address_map_.is_order(agent)) return "order " + in_quotes(name_of(instance_, address_map_.order(agent)));
  return "room " + in_quotes(instance_.rooms[address_map_.room(agent)].id);
}

void AgentConfigs::fill_synchronizer(proto::SynchronizerShare& share) const {
  for (const Meeting& meeting : instance_.meetings) {
    share.add_meetings(meeting.id);
    *share.add_facts() = facts(meeting);
  }
  for (const Person& person : instance_.people) share.add_people(person.id);
  for (const Room& room : instance_.rooms) share.add_rooms(room.id);
  for (const OrderId order : instance_.orders.ids()) share.add_orders(name_of(instance_, order));
  for (const Order& order : orders_before_occurrences(instance_)) {
    proto::SynchronizerShare::Follower& follower = *share.add_followers();
    follower.set_earlier(order.earlier.value);
    follower.set_later(order.later.value);
  }
  share.set_run_seed(seed_);
  if (instance_.default_bonus) share.set_default_bonus(*instance_.default_bonus);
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
    party.set_role(static_cast<proto::Role>(role_of(attendee)));
    party.set_pools(attendee.pools);
  }
  for (const RoomId room : meeting.rooms) {
    proto::EventShare::Party& party = *share.add_parties();
    party.set_address(address_map_.address(room).value);
    party.set_role(proto::ROOM);
    party.set_capacity(instance_.rooms[room].capacity);
  }
  for (const Address order : contacts_[AddressMap::address(id)]) {
    if (!address_map_.is_order(order)) continue;
    proto::EventShare::Party& party = *share.add_parties();
    party.set_address(order.value);
    party.set_role(instance_.orders[address_map_.order(order)].earlier == id ? proto::LEADS : proto::FOLLOWS);
  }
  share.set_precedence(leads_[id].precedence);
  share.set_lead_worth(leads_[id].worth);
  share.mutable_dead_ends()->Assign(leads_[id].dead_ends.begin(), leads_[id].dead_ends.end());
  share.set_is_occurrence(meeting.series && meeting.series->period);
  if (meeting.pinned) share.set_pinned(*meeting.pinned);
  const Bonuses& bonuses = bonuses_[id];
  if (bonuses.previous) share.set_previous(*bonuses.previous);
  if (bonuses.previous_room != kNoRoom) share.set_previous_room(share.parties(bonuses.previous_room).address());
  for (const std::size_t party : bonuses.previous_chosen)
    share.add_previous_chosen(share.parties(static_cast<int>(party)).address());
  share.mutable_seats()->Assign(meeting.seats.begin(), meeting.seats.end());
  share.set_for_staying(bonuses.for_staying);
  share.set_for_a_place(bonuses.for_a_place);
  share.set_stated_bonus(bonuses.stated);
  std::sort(share.mutable_parties()->pointer_begin(), share.mutable_parties()->pointer_end(),
            [](const auto* a, const auto* b) { return a->address() < b->address(); });
}

void AgentConfigs::fill_owner(Address owner, proto::OwnerShare& share) const {
  const bool is_room = address_map_.is_room(owner);
  const auto& file = is_room ? instance_.rooms[address_map_.room(owner)].calendar_file
                             : instance_.people[address_map_.person(owner)].calendar_file;
  std::span<const Slot> busy =
      is_room ? instance_.rooms[address_map_.room(owner)].busy : instance_.people[address_map_.person(owner)].busy;
  if (!is_room && hosts_ == Hosts::deployed) {
    const std::optional<Zone> zone = Zone::named(instance_.people[address_map_.person(owner)].zone);
    Calendar own = instance_.calendar;
    if (zone && own.dates) own.dates = zone->dates_from(own.utc(0), own);
    if (zone && own.dates) *share.mutable_own_dates() = to_message(own).dates();
  }
  if (file && hosts_ == Hosts::deployed) {
    // What was read here goes into a file of the bundle, which the owner can replace with a newer export.
    if (!file->missing && !is_room) busy = {};
    share.mutable_calendar_file()->set_zone(file->zone);
    share.mutable_calendar_file()->set_address(file->address);
  }
  const WorkingDays* days = is_room ? nullptr : &instance_.people[address_map_.person(owner)].days;
  if (days != nullptr && *days != WorkingDays()) *share.mutable_days() = to_message(*days);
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
    if (const std::optional<Slot> start = expected_by(owner, AddressMap::meeting(event)))
      invitation.set_expected(*start);
    if (is_room) {
      invitation.set_role(proto::ROOM);
      continue;
    }
    const Attendee& attendee = *attendances_[address_map_.person(owner)][position];
    invitation.set_role(static_cast<proto::Role>(role_of(attendee)));

    invitation.set_location(meeting.location.value);
    const std::span offers(
        std::ranges::lower_bound(attendee.offers, earliest_[AddressMap::meeting(event)], {}, &Offer::start),
        attendee.offers.end());
    set_offers(
        invitation,
        OwnerRules::of_person(instance_.calendar, busy, instance_.travel, *days).open_offers(offers, meeting.length));
  }
  if (!is_room && instance_.travel.longest() > 0) fill_travel(owner, share);
}

void AgentConfigs::fill_plan_keys(proto::OwnerShare& share) const {
  const Address owner(share.address());
  if (instance_.plan_keys.empty() || !address_map_.is_person(owner)) return;
  const auto fill = [](const PlanKeys& keys, google::protobuf::RepeatedPtrField<proto::PlanKeys::Key>& target) {
    for (const auto& [name, texts] : keys) {
      proto::PlanKeys::Key& key = *target.Add();
      key.set_name(name);
      key.mutable_texts()->Assign(texts.begin(), texts.end());
    }
  };
  fill(instance_.plan_keys, *share.mutable_plan_keys()->mutable_usual());
  fill(instance_.people[address_map_.person(owner)].plan_keys, *share.mutable_plan_keys()->mutable_own());
  for (proto::OwnerShare::Invitation& invitation : *share.mutable_invitations()) {
    const Meeting& meeting = instance_.meetings[AddressMap::meeting(Address(invitation.event()))];
    *invitation.mutable_window() = ranges_of(public_window(instance_, meeting));
  }
}

std::optional<Slot> AgentConfigs::expected_by(Address owner, MeetingId id) const {
  const auto found = passes_.expected.find(id);
  if (found == passes_.expected.end()) return std::nullopt;
  const auto& [start, room, chosen] = found->second;
  const Meeting& meeting = instance_.meetings[id];
  if (address_map_.is_room(owner)) {
    const bool is_booked =
        meeting.rooms.size() == 1 || (room != kNoRoom && room_of(meeting, {.room = room}) == address_map_.room(owner));
    return is_booked ? std::optional(start) : std::nullopt;
  }
  const auto attendee = std::ranges::find(meeting.attendees, address_map_.person(owner), &Attendee::person);
  const bool is_booked = attendee->pools == 0 || std::ranges::count(chosen, attendee - meeting.attendees.begin()) > 0;
  return is_booked ? std::optional(start) : std::nullopt;
}

void AgentConfigs::fill_passes(std::span<const Address> agents, proto::NodeConfig& config) const {
  if (passes_.passes.empty()) return;
  std::set<Address> events;
  for (const Address agent : agents) {
    address_map_.is_meeting(agent) ? void(events.insert(agent))
                                   : events.insert(contacts_[agent].begin(), contacts_[agent].end());
  }
  for (const proto::Pass& pass : passes_.passes) {
    proto::Pass own;
    for (const proto::Pass::Entry& entry : pass.entries()) {
      if (config.has_synchronizer() || events.contains(Address(entry.event()))) *own.add_entries() = entry;
    }
    if (own.entries().empty() && !is_sealed()) continue;  // Every delegate has a part in every pass.
    own.set_number(pass.number());
    *own.mutable_cycle() = pass.cycle();
    *config.add_passes() = std::move(own);
  }
}

void AgentConfigs::fill_order(OrderId id, proto::OwnerShare& share) const {
  const Order& order = instance_.orders[id];
  share.set_address(address_map_.address(id).value);
  share.set_id(name_of(instance_, id));
  share.mutable_gap()->set_least(order.gap.least);
  if (order.gap.most) share.mutable_gap()->set_most(*order.gap.most);
  for (const Address event : contacts_[address_map_.address(id)]) {
    const MeetingId meeting = AddressMap::meeting(event);
    proto::OwnerShare::Invitation& invitation = *share.add_invitations();
    invitation.set_event(event.value);
    invitation.set_id(instance_.meetings[meeting].id);
    invitation.set_length(instance_.meetings[meeting].length);
    invitation.set_role(meeting == order.earlier ? proto::LEADS : proto::FOLLOWS);
    invitation.set_location((meeting == order.earlier ? OwnerRules::kEarlier : OwnerRules::kLater).value);
  }
}

proto::MeetingFacts AgentConfigs::facts(const Meeting& meeting) const {
  proto::MeetingFacts message = facts_of(meeting, instance_.locations[meeting.location]);
  if (meeting.begun) message.set_begun(*meeting.pinned);
  return message;
}

// An invitation shows who else is asked, so with dates a host is told that of its own people's meetings.
void AgentConfigs::fill_known_meetings(proto::NodeConfig& config) const {
  std::set<Address> own;
  std::set<Address> events;
  for (const proto::OwnerShare& owner : config.owners()) {
    own.emplace(owner.address());
    events.insert(contacts_[Address(owner.address())].begin(), contacts_[Address(owner.address())].end());
  }
  std::set<Address> named = own;
  for (const Address event : events) {
    const Meeting& meeting = instance_.meetings[AddressMap::meeting(event)];
    proto::KnownMeeting& known = *config.add_meetings();
    known.set_event(event.value);
    known.set_id(meeting.id);
    *known.mutable_facts() = facts(meeting);
    for (const Attendee& attendee : meeting.attendees) {
      const Address person = address_map_.address(attendee.person);
      if (!instance_.calendar.dates && !own.contains(person)) continue;
      known.add_attendees(named.insert(person).first->value);
      if (attendee.optional) known.add_optional(person.value);
      if (attendee.pools != 0) known.add_members(person.value);
    }
    for (const RoomId room : meeting.rooms) known.add_rooms(named.insert(address_map_.address(room)).first->value);
  }
  for (const Address agent : named) {
    proto::Contact& contact = *config.add_contacts();
    contact.set_address(agent.value);
    if (address_map_.is_room(agent)) {
      contact.set_name(instance_.rooms[address_map_.room(agent)].id);
      contact.set_capacity(instance_.rooms[address_map_.room(agent)].capacity);
    } else {
      contact.set_name(instance_.people[address_map_.person(agent)].id);
      contact.set_email(instance_.people[address_map_.person(agent)].email);
    }
  }
}

// A host is told of the invites that its own people had. The synchronizer is told of all, but not who had them.
void AgentConfigs::fill_previous(proto::NodeConfig& config) const {
  std::set<std::string> owners;
  for (const proto::OwnerShare& owner : config.owners()) owners.insert(owner.id());
  std::set<std::string> uids;
  for (const proto::KnownMeeting& meeting : config.meetings()) uids.insert(meeting.facts().uid());
  const auto is_here = [&](const std::string& name) { return owners.contains(name); };
  Previous known{.revision = instance_.previous->revision};
  if (config.has_synchronizer()) known.meetings = instance_.previous->meetings;
  for (const Invite& invite : instance_.previous->invites) {
    const bool concerns_it = uids.contains(invite.uid) || std::ranges::any_of(invite.attendees, is_here) ||
                             std::ranges::any_of(invite.dropped, is_here);
    if (concerns_it || config.has_synchronizer()) known.invites.push_back(concerns_it ? invite : without_names(invite));
  }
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
