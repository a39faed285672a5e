#include "launcher/engine/division/agent_configs.hpp"

#include <algorithm>
#include <set>

#include <climits>
#include "common/problem/leads.hpp"
#include "common/problem/orders.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/problem/rules/owner_rules.hpp"
#include "common/runtime/conversions.hpp"
#include "common/runtime/sealing.hpp"
#include "common/support/lists.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"

namespace almanac {

namespace {

std::string name_of(const Problem& problem, OrderId id) {
  return problem.meetings[problem.orders[id].later].key + " after " + problem.meetings[problem.orders[id].earlier].key;
}

// To a strategy, the rooms of a further office are a pool with one seat.
void add_pools_of_rooms(const Problem::Meeting& meeting, const AddressMap& addresses, proto::EventShare& share) {
  for (const std::vector<RoomId>& rooms : meeting.further_rooms) {
    for (const RoomId room : rooms) {
      proto::EventShare::Party& party = *share.add_parties();
      party.set_address(addresses.address(room).value);
      party.set_role(proto::MEMBER);
      party.set_pools(1U << static_cast<unsigned>(share.seats_size()));
      party.set_is_a_room(true);
    }
    share.add_seats(1);
  }
  for (const RoomId room : meeting.previous_further_rooms) share.add_previous_chosen(addresses.address(room).value);
}

// A member must like a start to be chosen for it, so such a room offers the least preference that there is.
std::vector<Offer> offers_of_room(const Problem& problem, RoomId room, const Problem::Meeting& meeting) {
  std::vector<Offer> offers;
  offers.reserve(problem.calendar.slots());
  for (Slot start = 0; start < problem.calendar.slots(); ++start) offers.push_back({start, 1});
  return rules_of(problem, room).open_offers(offers, meeting.length);
}

}  // namespace

AgentConfigs::AgentConfigs(const Problem& problem, proto::Settings settings, std::uint64_t seed)
    : problem_(problem),
      settings_(std::move(settings)),
      seed_(seed),
      address_map_{problem.meetings.size(), problem.people.size(), problem.rooms.size(), problem.orders.size()},
      leads_(leads_of(problem)),
      earliest_(earliest_starts(problem)),
      passes_(plan_passes(problem, address_map_)),
      contacts_(address_map_.agents()),
      attendances_(address_map_.people) {
  const Orders orders(problem);
  for (const MeetingId id : problem.meetings.ids()) {
    std::vector<Address>& parties = contacts_[AddressMap::address(id)];
    for (const Attendee& attendee : problem.meetings[id].attendees) {
      parties.push_back(address_map_.address(attendee.person));
      attendances_[attendee.person].push_back(&attendee);
    }
    for (const RoomId room : possible_rooms(problem.meetings[id])) parties.push_back(address_map_.address(room));
    for (const OrderId order : orders.of(id)) parties.push_back(address_map_.address(order));
    std::ranges::sort(parties);
    for (const Address party : parties) contacts_[party].push_back(AddressMap::address(id));
  }
}

proto::NodeConfig AgentConfigs::config_for(std::span<const Address> agents) const {
  proto::NodeConfig config;
  config.set_version(kConfigVersion);
  *config.mutable_settings() = settings_;
  *config.mutable_calendar() = to_message(problem_.calendar);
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
  if (address_map_.is_meeting(agent)) return "meeting " + in_quotes(problem_.meetings[AddressMap::meeting(agent)].key);
  if (address_map_.is_person(agent)) return "person " + in_quotes(problem_.people[address_map_.person(agent)].key);
  if (address_map_.is_order(agent)) return "order " + in_quotes(name_of(problem_, address_map_.order(agent)));
  return "room " + in_quotes(problem_.rooms[address_map_.room(agent)].key);
}

void AgentConfigs::fill_synchronizer(proto::SynchronizerShare& share) const {
  for (const Problem::Meeting& meeting : problem_.meetings) {
    share.add_meetings(meeting.key);
    share.add_facts()->set_length(meeting.length);
  }
  for (const Problem::Person& person : problem_.people) share.add_people(person.key);
  for (const Problem::Room& room : problem_.rooms) share.add_rooms(room.key);
  for (const OrderId order : problem_.orders.ids()) share.add_orders(name_of(problem_, order));
  for (const Order& order : orders_before_occurrences(problem_)) {
    proto::SynchronizerShare::Follower& follower = *share.add_followers();
    follower.set_earlier(order.earlier.value);
    follower.set_later(order.later.value);
  }
  share.set_run_seed(seed_);
  share.set_seed(derive_seed(seed_, "synchronizer"));
}

void AgentConfigs::fill_event(MeetingId id, proto::EventShare& share) const {
  const Problem::Meeting& meeting = problem_.meetings[id];
  share.set_address(AddressMap::address(id).value);
  share.set_id(meeting.key);
  share.set_length(meeting.length);
  share.set_seed(derive_seed(seed_, "event", meeting.key));
  const bool has_a_quorum = most_absentees(meeting) > 0;
  const auto further_offices = static_cast<int>(meeting.further_rooms.size());
  for (const Attendee& attendee : meeting.attendees) {
    proto::EventShare::Party& party = *share.add_parties();
    party.set_address(address_map_.address(attendee.person).value);
    party.set_role(static_cast<proto::Role>(role_of(attendee)));
    party.set_pools(attendee.pools);
    party.set_is_dispensable(has_a_quorum && is_dispensable(attendee));
  }
  for (const RoomId room : meeting.rooms) {
    proto::EventShare::Party& party = *share.add_parties();
    party.set_address(address_map_.address(room).value);
    party.set_role(proto::ROOM);
    // The event counts one who comes for each of its pools' seats.
    party.set_capacity(std::min(places_in(problem_, meeting, room), INT_MAX - further_offices) + further_offices);
  }
  for (const Address order : contacts_[AddressMap::address(id)]) {
    if (!address_map_.is_order(order)) continue;
    proto::EventShare::Party& party = *share.add_parties();
    party.set_address(order.value);
    party.set_role(problem_.orders[address_map_.order(order)].earlier == id ? proto::LEADS : proto::FOLLOWS);
  }
  share.set_precedence(leads_[id].precedence);
  share.set_lead_worth(leads_[id].worth);
  share.mutable_dead_ends()->Assign(leads_[id].dead_ends.begin(), leads_[id].dead_ends.end());
  share.set_is_occurrence(meeting.series && meeting.series->period);
  if (meeting.pinned) share.set_pinned(*meeting.pinned);
  const Bonuses& bonuses = meeting.bonuses;
  if (bonuses.previous) share.set_previous(*bonuses.previous);
  if (bonuses.previous_room != kNoRoom) share.set_previous_room(share.parties(bonuses.previous_room).address());
  for (const std::size_t party : bonuses.previous_chosen)
    share.add_previous_chosen(share.parties(static_cast<int>(party)).address());
  share.mutable_seats()->Assign(meeting.seats.begin(), meeting.seats.end());
  add_pools_of_rooms(meeting, address_map_, share);
  share.set_for_staying(bonuses.for_staying);
  share.set_for_nearness(bonuses.for_nearness);
  share.set_for_a_place(bonuses.for_a_place);
  share.set_stated_bonus(bonuses.stated);
  share.set_takes_turns(bonuses.takes_turns);
  std::sort(share.mutable_parties()->pointer_begin(), share.mutable_parties()->pointer_end(),
            [](const auto* a, const auto* b) { return a->address() < b->address(); });
}

void AgentConfigs::fill_owner(Address owner, proto::OwnerShare& share) const {
  const bool is_room = address_map_.is_room(owner);
  const std::span<const Slot> busy =
      is_room ? problem_.rooms[address_map_.room(owner)].busy : problem_.people[address_map_.person(owner)].busy;
  const WorkingDays& days =
      is_room ? problem_.rooms[address_map_.room(owner)].days : problem_.people[address_map_.person(owner)].days;
  if (days != WorkingDays()) *share.mutable_days() = to_message(days);
  // The exclusions are kept outside `days`, since a person's own file may replace those.
  for (const auto& [one, other] : days.exclusions) {
    share.add_exclusions(one);
    share.add_exclusions(other);
  }
  share.set_address(owner.value);
  share.set_id(is_room ? problem_.rooms[address_map_.room(owner)].key
                       : problem_.people[address_map_.person(owner)].key);
  share.set_awaits_calendar(!is_room && problem_.people[address_map_.person(owner)].withheld);
  share.set_seed(private_seed(seed_, share.id()));
  share.mutable_busy()->Assign(busy.begin(), busy.end());
  for (std::size_t position = 0; position < contacts_[owner].size(); ++position) {
    const Address event = contacts_[owner][position];
    const Problem::Meeting& meeting = problem_.meetings[AddressMap::meeting(event)];
    proto::OwnerShare::Invitation& invitation = *share.add_invitations();
    invitation.set_event(event.value);
    invitation.set_id(meeting.key);
    invitation.set_length(meeting.length);
    if (const std::optional<Slot> start = expected_by(owner, AddressMap::meeting(event)))
      invitation.set_expected(*start);
    if (is_room) {
      const RoomId room = address_map_.room(owner);
      invitation.set_role(is_in(room, meeting.rooms) ? proto::ROOM : proto::MEMBER);
      if (invitation.role() == proto::ROOM) continue;
      share.set_is_a_room(true);
      set_offers(invitation, offers_of_room(problem_, room, meeting));
      continue;
    }
    const Attendee& attendee = *attendances_[address_map_.person(owner)][position];
    invitation.set_role(static_cast<proto::Role>(role_of(attendee)));

    invitation.set_location(meeting.location.value);
    if (!days.exclusions.empty()) invitation.set_panel(meeting.panel);
    invitation.set_is_dispensable(most_absentees(meeting) > 0 && is_dispensable(attendee));
    invitation.set_has_exceptions(attendee.has_exceptions);
    if (attendee.unwarned_at) invitation.set_unwarned_at(*attendee.unwarned_at);
    const std::span offers(
        std::ranges::lower_bound(attendee.offers, earliest_[AddressMap::meeting(event)], {}, &Offer::start),
        attendee.offers.end());
    set_offers(
        invitation,
        OwnerRules::of_person(problem_.calendar, busy, problem_.travel, days).open_offers(offers, meeting.length));
  }
  if (!is_room && problem_.travel.longest() > 0) fill_travel(owner, share);
}

std::optional<Slot> AgentConfigs::expected_by(Address owner, MeetingId id) const {
  const auto found = passes_.expected.find(id);
  if (found == passes_.expected.end()) return std::nullopt;
  const auto& [start, room, chosen] = found->second;
  const Problem::Meeting& meeting = problem_.meetings[id];
  if (address_map_.is_room(owner) && !is_in(address_map_.room(owner), meeting.rooms))
    return is_in(address_map_.room(owner), meeting.previous_further_rooms) ? std::optional(start) : std::nullopt;
  if (address_map_.is_room(owner)) {
    const bool is_booked =
        meeting.rooms.size() == 1 || (room != kNoRoom && room_of(meeting, {.room = room}) == address_map_.room(owner));
    return is_booked ? std::optional(start) : std::nullopt;
  }
  const auto attendee = std::ranges::find(meeting.attendees, address_map_.person(owner), &Attendee::person);
  const bool is_booked = attendee->pools == 0 || is_in(attendee - meeting.attendees.begin(), chosen);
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
  const Order& order = problem_.orders[id];
  share.set_address(address_map_.address(id).value);
  share.set_id(name_of(problem_, id));
  *share.mutable_gap() = to_message(order.gap);
  for (const Address event : contacts_[address_map_.address(id)]) {
    const MeetingId meeting = AddressMap::meeting(event);
    proto::OwnerShare::Invitation& invitation = *share.add_invitations();
    invitation.set_event(event.value);
    invitation.set_id(problem_.meetings[meeting].key);
    invitation.set_length(problem_.meetings[meeting].length);
    invitation.set_role(meeting == order.earlier ? proto::LEADS : proto::FOLLOWS);
    invitation.set_location((meeting == order.earlier ? OwnerRules::kEarlier : OwnerRules::kLater).value);
  }
}

void AgentConfigs::fill_travel(Address owner, proto::OwnerShare& share) const {
  std::set<LocationId> visited;
  for (const Address event : contacts_[owner]) visited.insert(problem_.meetings[AddressMap::meeting(event)].location);
  const auto& routes = problem_.travel.routes();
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
