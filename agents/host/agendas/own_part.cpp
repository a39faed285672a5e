#include "agents/host/agendas/own_part.hpp"

#include "common/formats/bundles/bundle_values.hpp"
#include "common/support/name_index.hpp"

namespace almanac {
namespace {

void add_person(Instance& part, const proto::OwnerShare& owner, const std::string& email,
                const proto::NodeConfig& config, const std::map<std::uint32_t, MeetingId>& meetings) {
  const PersonId id(part.people.size());
  Person& person = part.people.emplace_back(Person{.id = owner.id(),
                                                   .busy = {owner.busy().begin(), owner.busy().end()},
                                                   .email = email,
                                                   .zone = owner.own_dates().zone(),
                                                   .days = days_of(owner)});
  if (owner.has_own_dates()) person.offsets = own_calendar_of(owner, config).dates->offsets;
  std::map<std::uint32_t, LocationId> places;
  for (const auto& invitation : owner.invitations()) {
    Meeting& meeting = part.meetings[meetings.at(invitation.event())];
    places[invitation.location()] = meeting.location;
    // Its pools are taken for one, which has no seats until this host's people fill some.
    const PoolSet pools = invitation.role() == proto::MEMBER ? 1 : 0;
    if (pools != 0) meeting.seats.resize(1);
    Attendee& attendee = meeting.attendees.emplace_back(
        Attendee{id, invitation.role() != proto::REQUIRED, offers_of(invitation), pools});
    attendee.essential = meeting.quorum != Quorum() && !attendee.optional && !invitation.is_dispensable();
    attendee.has_exceptions = invitation.has_exceptions();
    if (invitation.has_unwarned_at()) attendee.unwarned_at = invitation.unwarned_at();
  }
  for (const auto& trip : owner.travel()) part.travel.set(places[trip.from()], places[trip.to()], trip.slots());
}

}  // namespace

Instance own_part_of(const proto::NodeConfig& config) {
  Instance part{.calendar = calendar_of(config), .plan = plan_of(config)};
  NameIndex<LocationId> locations;
  locations.intern("");
  std::map<std::uint32_t, MeetingId> meetings;  // By address.
  for (const proto::KnownMeeting& known : config.meetings()) {
    meetings[known.event()] = MeetingId(part.meetings.size());
    part.meetings.push_back({description_of(known.id(), known.facts()), locations.intern(known.facts().location())});
    part.meetings.back().quorum.may_miss = known.facts().most_absentees();
  }
  part.locations = locations.names();
  std::map<std::uint32_t, proto::Contact> contacts;
  for (const proto::Contact& contact : config.contacts()) contacts[contact.address()] = contact;
  for (const proto::OwnerShare& owner : config.owners()) {
    if (!is_room(owner)) {
      add_person(part, owner, contacts[owner.address()].email(), config, meetings);
      continue;
    }
    for (const auto& invitation : owner.invitations())
      part.meetings[meetings.at(invitation.event())].rooms.emplace_back(part.rooms.size());
    part.rooms.push_back(
        {owner.id(), contacts[owner.address()].capacity(), {owner.busy().begin(), owner.busy().end()}});
    part.rooms.back().days = days_of(owner);
  }
  return part;
}

bool is_room(const proto::OwnerShare& owner) {
  return owner.is_a_room() || (!owner.invitations().empty() && owner.invitations(0).role() == proto::ROOM);
}

}  // namespace almanac
