#include "agents/host/agendas/host_knowledge.hpp"

#include <set>

#include "common/explain/changes.hpp"
#include "common/explain/wording.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/model/metrics.hpp"
#include "common/problem/agendas.hpp"
#include "common/support/name_index.hpp"
#include "common/support/result_files.hpp"
#include "common/time/cycle.hpp"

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
        placements.push_back({.reason = text_of({Why::not_on_this_host}, {})});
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
Reason why_not_at(const Instance& known, const Agendas& agendas, MeetingId id, Slot start, Why time) {
  for (const Attendee& attendee : known.meetings[id].attendees) {
    if (attendee.optional) continue;
    const Obstacles obstacles = agendas.obstacles(id, attendee, start);
    const std::string& name = known.people[attendee.person].id;
    if (obstacles.busy) return because(Why::busy_at, std::vector{name}, time);
    if (obstacles.not_offered) return because(Why::closed_to, time, name);
    if (!obstacles.clashes.empty())
      return because(Why::goes_to, name, known.meetings[MeetingId(obstacles.clashes.front().meeting)].id);
    if (!obstacles.none()) return because(Why::breaks_a_rule, time, name);
  }
  return because(Why::nobody_here, time);
}

void explain_own_exceptions(const Instance& known, const Agendas& agendas, Placements& placements) {
  for (const MeetingId id : known.meetings.ids()) {
    const Meeting& meeting = known.meetings[id];
    Placement& placement = placements[id];
    if (!placement.start || !placement.standing || !meeting.series || !meeting.series->period) continue;
    const Cycle cycle(known.calendar, meeting.series->repeat);
    if (cycle.position_of(*placement.start) == placement.standing) continue;
    const Slot usual = cycle.slot_in(*meeting.series->period, *placement.standing);
    placement.reason =
        text_of(known.calendar.holds(usual, meeting.length) ? why_not_at(known, agendas, id, usual, Why::standing_time)
                                                            : Reason{Why::not_due},
                known.calendar);
  }
}

// Only moves. A meeting that is on nobody's agenda here may still take place.
std::vector<Change> own_moves(const Instance& known, const Agendas& agendas, const Timetable& timetable,
                              const Previous& previous) {
  const Explanations explanations{IdVector<MeetingId, Reason>(known.meetings.size()),
                                  [&](MeetingId id, const Previous::Entry& old) {
                                    return why_not_at(known, agendas, id, old.start.value(), Why::old_time);
                                  },
                                  [](MeetingId, PersonId) { return Reason(); }};
  std::vector<Change> changes;
  for (const MeetingChange& change : find_changes(timetable, previous, explanations)) {
    if (change.kind == MeetingChange::Kind::moved) changes.push_back(in_words(change, known.calendar));
  }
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
  const Problem problem = problem_of(known);
  const Agendas agendas(problem, part.placements);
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
