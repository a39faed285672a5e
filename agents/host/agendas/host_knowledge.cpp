#include "agents/host/agendas/host_knowledge.hpp"

#include <set>

#include "common/formats/instance_json.hpp"
#include "common/formats/name_index.hpp"
#include "common/formats/result_files.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/model/cycle.hpp"
#include "common/model/metrics.hpp"
#include "common/planning/changes.hpp"
#include "common/rules/agendas.hpp"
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
    for (const proto::KnownMeeting& meeting : config.meetings()) {
      facts_[meeting.event()] = meeting.facts();
      room_addresses_.insert(meeting.rooms().begin(), meeting.rooms().end());
    }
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
      placements[id].reason.clear();
      if (instance.meetings[id].attendees.back().pools != 0) ++instance.meetings[id].seats.front();
      if (contacts_.contains(appointment.room)) seat(id, contacts_[appointment.room]);
    }
    instance.locations = locations_.names();
  }

  bool is_room(const proto::Contact& contact) const { return room_addresses_.contains(contact.address()); }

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
  std::set<std::uint32_t> room_addresses_;
  NameIndex<MeetingId> meetings_;
  NameIndex<LocationId> locations_;
  NameIndex<RoomId> rooms_;
};

// What stands in the way of a start, as far as this host's people know.
std::string why_not_at(const Instance& known, const Agendas& agendas, MeetingId id, Slot start,
                       const std::string& time) {
  for (const Attendee& attendee : known.meetings[id].attendees) {
    if (attendee.optional) continue;
    const Obstacles obstacles = agendas.obstacles(id, attendee, start);
    const std::string& name = known.people[attendee.person].id;
    if (obstacles.busy) return fmt::format("{} is busy at {}", name, time);
    if (obstacles.not_offered) return fmt::format("{} is closed to {}", time, name);
    if (!obstacles.clashes.empty())
      return fmt::format("{} goes to {}", name,
                         in_quotes(known.meetings[MeetingId(obstacles.clashes.front().meeting)].id));
    if (!obstacles.none()) return fmt::format("{} would break a rule of {}", time, name);
  }
  return "nobody on this host is in the way of " + time;
}

void explain_own_exceptions(const Instance& known, const Agendas& agendas, Placements& placements) {
  for (const MeetingId id : known.meetings.ids()) {
    const Meeting& meeting = known.meetings[id];
    Placement& placement = placements[id];
    if (!placement.start || !placement.standing || !meeting.series || !meeting.series->period) continue;
    const Cycle cycle(known.calendar, meeting.series->repeat);
    if (cycle.position_of(*placement.start) == placement.standing) continue;
    const Slot usual = cycle.slot_in(*meeting.series->period, *placement.standing);
    placement.reason = known.calendar.holds(usual, meeting.length)
                           ? why_not_at(known, agendas, id, usual, "its standing time")
                           : "its standing time is outside the plan's dates";
  }
}

// Only moves. A meeting that is on nobody's agenda here may still take place.
std::vector<Change> own_moves(const Instance& known, const Agendas& agendas, const Timetable& timetable,
                              const Previous& previous) {
  const auto explain = [&](MeetingId id, const Previous::Entry& old) {
    return why_not_at(known, agendas, id, old.start.value(), "its old time");
  };
  std::vector<Change> changes = find_changes(timetable, previous, explain);
  std::erase_if(changes, [](const Change& change) { return change.kind != "moved"; });
  return changes;
}

}  // namespace

void write_host_knowledge(const Path& directory, const proto::NodeConfig& config, const LocalAgents& local_agents,
                          const std::optional<Previous>& previous, Schedule schedule) {
  OwnPart part(config);
  for (int owner = 0; owner < config.owners_size(); ++owner) {
    const auto& invitations = config.owners(owner).invitations();
    if (invitations.empty() || invitations[0].role() != proto::ROOM)
      part.add(config.owners(owner), local_agents.owners()[owner]);
  }
  const Instance& known = part.instance;
  schedule.strategy = config.settings().strategy();
  schedule.welfare = to_real(welfare_of(known, part.placements));
  const Agendas agendas(known, part.placements);
  explain_own_exceptions(known, agendas, part.placements);
  schedule.meetings = part.placements;
  Timetable timetable = timetable_of(known, part.placements);
  for (const proto::Contact& contact : config.contacts()) {  // The invitations name other hosts' people too.
    if (!part.is_room(contact)) timetable.people.push_back({contact.name(), contact.email()});
  }
  if (previous) schedule.changes = own_moves(known, agendas, timetable, *previous);
  write_file(directory / result_files::kHostInstance, instance_to_json(known), Access::owner_only);
  write_file(directory / result_files::kHostSchedule, schedule_to_json(timetable, schedule), Access::owner_only);
}

}  // namespace almanac
