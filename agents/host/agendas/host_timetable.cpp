#include "agents/host/agendas/host_timetable.hpp"

#include "common/formats/bundles/bundle_values.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

using Absences = std::set<std::pair<std::uint32_t, std::uint32_t>>;  // Event and person.

// The meetings that someone on this host attends, or would but for their being excused.
Events attended_here(const proto::NodeConfig& config, const HeldPlaces& places, const Absences& absent) {
  Events attended;
  for (const proto::OwnerShare& owner : config.owners()) {
    for (const proto::OwnerShare::Invitation& invitation : owner.invitations()) {
      const bool is_excused = invitation.is_dispensable() && absent.contains({invitation.event(), owner.address()});
      if (is_excused || places.is_booked(owner.address(), invitation.event())) attended.insert(invitation.event());
    }
  }
  return attended;
}

}  // namespace

Timetable host_timetable(const proto::NodeConfig& config, const HeldPlaces& places,
                         const proto::Attendance& attendance) {
  Timetable timetable{calendar_of(config), plan_of(config)};
  std::map<std::uint32_t, const proto::Contact*> contacts;
  for (const proto::Contact& contact : config.contacts()) contacts[contact.address()] = &contact;

  Absences absent;
  for (const proto::Attendance::Absence& absence : attendance.absences())
    absent.emplace(absence.event(), absence.person());
  const Events attended = attended_here(config, places, absent);
  std::map<std::uint32_t, PersonId> people;
  IdVector<MeetingId, std::optional<Slot>> standing_times;
  for (const proto::KnownMeeting& meeting : config.meetings()) {
    standing_times.emplace_back();
    Timetable::Entry entry{.meeting = description_of(meeting.id(), meeting.facts()),
                           .location = meeting.facts().location(),
                           .begun = meeting.facts().has_begun()};
    if (const HeldPlaces::Place& place = places[meeting.event()];
        place.has_start() && attended.contains(meeting.event())) {
      entry.start = place.start();
      if (place.has_standing()) standing_times.back() = place.standing();
      if (contacts.contains(place.room())) entry.room = contacts[place.room()]->name();
      for (const std::uint32_t room : place.further_rooms()) {
        if (contacts.contains(room)) entry.further_rooms.push_back(contacts[room]->name());
      }
    }
    for (const std::uint32_t address : meeting.attendees()) {
      const auto [person, is_new] = people.try_emplace(address, timetable.people.size());
      if (is_new) timetable.people.push_back({contacts.at(address)->name(), contacts.at(address)->email()});
      const bool is_member = is_in(address, meeting.members());
      entry.add(person->second, !absent.contains({meeting.event(), address}),
                !is_member && is_in(address, meeting.optional()), is_member);
    }
    timetable.entries.push_back(std::move(entry));
  }
  timetable.set_standing_times(standing_times);
  return timetable;
}

Timetable hub_timetable(const proto::NodeConfig& hub, const proto::Result& result, const Placements& placements) {
  const proto::SynchronizerShare& share = hub.synchronizer();
  Timetable timetable{.calendar = calendar_of(hub), .plan = plan_of(hub), .roster = roster_of(hub)};
  for (const std::string& id : share.people()) timetable.people.push_back({id});
  IdVector<MeetingId, std::optional<Slot>> standing_times;
  for (int i = 0; i < share.meetings_size(); ++i) {
    const Placement& placement = placements[MeetingId(i)];
    timetable.entries.push_back({.meeting = description_of(share.meetings(i), share.facts(i)),
                                 .location = share.facts(i).location(),
                                 .begun = share.facts(i).has_begun(),
                                 .start = placement.start,
                                 .room = placement.room ? share.rooms(static_cast<int>(placement.room->value)) : "",
                                 .absent = placement.absent,
                                 .is_due = placement.is_due});
    standing_times.push_back(placement.standing);
    Timetable::Entry& entry = timetable.entries.back();
    for (const RoomId room : placement.further_rooms)
      entry.further_rooms.push_back(share.rooms(static_cast<int>(room.value)));
    for (const std::uint32_t address : result.outcomes(i).members()) {
      const PersonId member = address_map_of(share).person(Address(address));
      if (std::erase(entry.absent, member) == 0) entry.chosen.push_back(member);
    }
  }
  timetable.set_standing_times(standing_times);
  return timetable;
}

}  // namespace almanac
