#include "agents/host/agendas/host_knowledge.hpp"

#include "common/formats/instance_json.hpp"
#include "common/formats/invitation_files.hpp"
#include "common/formats/name_index.hpp"
#include "common/formats/result_files.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/model/metrics.hpp"
#include "common/planning/invites.hpp"
#include "common/runtime/conversions.hpp"

namespace almanac {
namespace {

// The instance and the schedule, restricted to this host's people: their own data, their meetings, and the rooms that
// they go to. Everything in it is true of the whole, which is why `explain` can reason from it.
class OwnPart {
 public:
  explicit OwnPart(const proto::NodeConfig& config) : instance{.calendar = calendar_of(config)} {
    locations_.intern("");
  }

  void add(const proto::OwnerShare& owner, const RepresentationAgent& agent) {
    const PersonId person(instance.people.size());
    instance.people.push_back({.id = owner.id(),
                               .busy = {owner.busy().begin(), owner.busy().end()},
                               .email = owner.calendar_file().address()});
    std::map<std::uint32_t, LocationId> places;
    std::map<std::uint32_t, proto::OwnerShare::Room> rooms;
    for (const auto& invitation : owner.invitations()) {
      const MeetingId id = meetings_.intern(invitation.id());
      if (id.value == instance.meetings.size()) {
        instance.meetings.push_back(
            {description_of(invitation.id(), invitation.facts()), locations_.intern(invitation.facts().location())});
        placements.push_back({.reason = "it is on the agenda of nobody on this host"});
      }
      places[invitation.location()] = instance.meetings[id].location;
      for (const auto& room : invitation.rooms()) rooms[room.address()] = room;
      instance.meetings[id].attendees.push_back({person, invitation.role() == proto::OPTIONAL, offers_of(invitation)});
      placements[id].absent.push_back(person);
    }
    for (const auto& trip : owner.travel()) instance.travel.set(places[trip.from()], places[trip.to()], trip.slots());
    for (const auto& appointment : agent.agenda()) {
      const MeetingId id = meetings_.intern(appointment.meeting);
      placements[id].start = appointment.span.start;
      placements[id].absent.pop_back();
      if (rooms.contains(appointment.room)) seat(id, rooms[appointment.room]);
    }
    instance.locations = locations_.names();
  }

  Instance instance;
  Placements placements;

 private:
  void seat(MeetingId id, const proto::OwnerShare::Room& room) {
    if (rooms_.add(room.id())) instance.rooms.push_back({room.id(), room.capacity()});
    placements[id].room = rooms_.intern(room.id());
    instance.meetings[id].rooms = {*placements[id].room};
  }

  NameIndex<MeetingId> meetings_;
  NameIndex<LocationId> locations_;
  NameIndex<RoomId> rooms_;
};

}  // namespace

void write_host_knowledge(const Path& directory, const proto::NodeConfig& config, const LocalAgents& local_agents) {
  OwnPart part(config);
  for (int owner = 0; owner < config.owners_size(); ++owner) {
    const auto& invitations = config.owners(owner).invitations();
    if (invitations.empty() || invitations[0].role() != proto::ROOM)
      part.add(config.owners(owner), local_agents.owners()[owner]);
  }
  const Instance& known = part.instance;
  const Schedule schedule{.strategy = config.settings().strategy(),
                          .welfare = to_real(welfare_of(known, part.placements)),
                          .meetings = part.placements};
  const Timetable timetable = timetable_of(known, part.placements);
  write_file(directory / result_files::kHostInstance, instance_to_json(known), Access::owner_only);
  write_file(directory / result_files::kHostSchedule, schedule_to_json(timetable, schedule), Access::owner_only);
  if (!known.calendar.dates || known.people.empty()) return;

  std::vector<Invite> invites = invites_for(timetable, previous_of(config));
  const NameIndex<PersonId> here(known.people);
  for (Invite& invite : invites)
    keep_names(invite, [&](const std::string& name) { return here.find(name).has_value(); });
  write_personal_ics(directory, timetable, invites);
}

}  // namespace almanac
