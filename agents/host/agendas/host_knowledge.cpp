#include "agents/host/agendas/host_knowledge.hpp"

#include "common/formats/instance_json.hpp"
#include "common/formats/name_index.hpp"
#include "common/formats/result_files.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/model/metrics.hpp"
#include "common/runtime/conversions.hpp"

namespace almanac {
namespace {

// The instance and the schedule, restricted to this host's people: their own data, their meetings, and the rooms that
// they go to. Everything in it is true of the whole, which is why `explain` can reason from it.
class OwnPart {
 public:
  explicit OwnPart(const proto::NodeConfig& config)
      : instance{.calendar = calendar_of(config), .plan = plan_of(config)}, config_(config) {
    locations_.intern("");
    for (const proto::KnownMeeting& meeting : config.meetings()) facts_[meeting.event()] = meeting.facts();
    for (const proto::Contact& contact : config.contacts()) contacts_[contact.address()] = contact;
  }

  void add(const proto::OwnerShare& owner, const RepresentationAgent& agent) {
    const PersonId person(instance.people.size());
    instance.people.push_back({.id = owner.id(),
                               .busy = {owner.busy().begin(), owner.busy().end()},
                               .email = contacts_[owner.address()].email()});
    instance.people.back().days = days_of(owner);
    instance.people.back().zone = owner.own_dates().zone();
    if (owner.has_own_dates()) instance.people.back().offsets = own_calendar_of(owner, config_).dates->offsets;
    std::map<std::uint32_t, LocationId> places;

    for (const auto& invitation : owner.invitations()) {
      const MeetingId id = meetings_.intern(invitation.id());
      if (id.value == instance.meetings.size()) {
        instance.meetings.push_back({description_of(invitation.id(), facts_[invitation.event()]),
                                     locations_.intern(facts_[invitation.event()].location())});
        placements.push_back({.reason = "it is on the agenda of nobody on this host"});
      }
      places[invitation.location()] = instance.meetings[id].location;

      // Its pools are taken for one, with as many seats as this host's people fill.
      const PoolSet pools = invitation.role() == proto::MEMBER ? 1 : 0;
      if (pools != 0) instance.meetings[id].seats.resize(1);
      instance.meetings[id].attendees.push_back(
          {person, invitation.role() != proto::REQUIRED, offers_of(invitation), pools});
      placements[id].absent.push_back(person);
    }
    for (const auto& trip : owner.travel()) instance.travel.set(places[trip.from()], places[trip.to()], trip.slots());
    for (const auto& appointment : agent.agenda()) {
      const MeetingId id = meetings_.intern(appointment.meeting);
      placements[id].start = appointment.span.start;
      placements[id].standing = appointment.standing;
      placements[id].absent.pop_back();
      if (instance.meetings[id].attendees.back().pools != 0) ++instance.meetings[id].seats.front();
      if (contacts_.contains(appointment.room)) seat(id, contacts_[appointment.room]);
    }
    instance.locations = locations_.names();
  }

  Instance instance;
  Placements placements;

 private:
  void seat(MeetingId id, const proto::Contact& room) {
    if (rooms_.add(room.name())) instance.rooms.push_back({room.name(), room.capacity()});
    placements[id].room = rooms_.intern(room.name());
    instance.meetings[id].rooms = {*placements[id].room};
  }

  const proto::NodeConfig& config_;
  std::map<std::uint32_t, proto::MeetingFacts> facts_;  // By address.
  std::map<std::uint32_t, proto::Contact> contacts_;
  NameIndex<MeetingId> meetings_;
  NameIndex<LocationId> locations_;
  NameIndex<RoomId> rooms_;
};

}  // namespace

void write_host_knowledge(const Path& directory, const proto::NodeConfig& config, const LocalAgents& local_agents,
                          Schedule schedule) {
  OwnPart part(config);
  for (int owner = 0; owner < config.owners_size(); ++owner) {
    const auto& invitations = config.owners(owner).invitations();
    if (invitations.empty() || invitations[0].role() != proto::ROOM)
      part.add(config.owners(owner), local_agents.owners()[owner]);
  }
  const Instance& known = part.instance;
  schedule.strategy = config.settings().strategy();
  schedule.welfare = to_real(welfare_of(known, part.placements));
  schedule.meetings = part.placements;
  const Timetable timetable = timetable_of(known, part.placements);
  write_file(directory / result_files::kHostInstance, instance_to_json(known), Access::owner_only);
  write_file(directory / result_files::kHostSchedule, schedule_to_json(timetable, schedule), Access::owner_only);
}

}  // namespace almanac
