#include "agents/host/agendas/host_knowledge.hpp"

#include <set>

#include "agents/host/agendas/own_part.hpp"
#include "common/explain/changes.hpp"
#include "common/explain/notes.hpp"
#include "common/explain/wording.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/model/metrics.hpp"
#include "common/problem/agendas.hpp"
#include "common/record/declines.hpp"
#include "common/support/name_index.hpp"
#include "common/support/result_files.hpp"
#include "common/time/cycle.hpp"

namespace almanac {
namespace {

// The host's own part with the places that its people have, and with the rooms that they go to in place of its own.
std::pair<Instance, Placements> with_own_places(const proto::NodeConfig& config, const HeldPlaces& places) {
  Instance known = own_part_of(config);
  std::erase_if(known.meetings, [](const Meeting& meeting) { return meeting.attendees.empty(); });
  known.rooms.clear();
  Placements placements;
  for (Meeting& meeting : known.meetings) {
    meeting.rooms.clear();
    Placement& placement = placements.emplace_back(Placement{.reason = text_of({Why::not_on_this_host}, {})});
    for (const Attendee& attendee : meeting.attendees) placement.absent.push_back(attendee.person);
  }
  const NameIndex<MeetingId> meetings(known.meetings);
  const NameIndex<PersonId> people(known.people);
  NameIndex<RoomId> rooms;
  const auto room_at = [&](std::uint32_t address) -> std::optional<RoomId> {
    const auto room = std::ranges::find(config.contacts(), address, &proto::Contact::address);
    if (room == config.contacts().end()) return std::nullopt;
    // The host is not told who sits where, and so cannot judge the seats.
    if (rooms.add(room->name()))
      known.rooms.push_back({room->name(), std::max(room->capacity(), config.owners_size())});
    return rooms.intern(room->name());
  };
  for (const proto::OwnerShare& owner : config.owners()) {
    if (is_room(owner)) continue;
    const PersonId person = *people.find(owner.id());
    for (const auto& appointment : places.agenda_of(owner)) {
      const MeetingId id = *meetings.find(appointment.meeting);
      Meeting& meeting = known.meetings[id];
      std::erase(placements[id].absent, person);
      placements[id] = {
          .start = appointment.span.start, .absent = placements[id].absent, .standing = appointment.standing};
      if (std::ranges::find(meeting.attendees, person, &Attendee::person)->pools != 0) ++meeting.seats.front();
      if ((placements[id].room = room_at(appointment.room))) meeting.rooms = {*placements[id].room};
      meeting.further_rooms.clear();
      for (const std::uint32_t address : appointment.further_rooms) {
        if (const std::optional<RoomId> room = room_at(address))
          meeting.further_rooms.push_back({placements[id].further_rooms.emplace_back(*room)});
      }
    }
  }
  return {std::move(known), std::move(placements)};
}

// What stands in the way of a start, as far as this host's people know.
Reason why_not_at(const Instance& known, const Agendas& agendas, MeetingId id, Slot start, Why time) {
  if (const auto names = who_has_declined(known, known.meetings[id], start); !names.empty())
    return because(Why::declined, names, time);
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
std::vector<MeetingChange> own_moves(const Instance& known, const Agendas& agendas, const Timetable& timetable,
                                     const Previous& previous) {
  const Explanations explanations{IdVector<MeetingId, Reason>(known.meetings.size()),
                                  [&](MeetingId id, const Previous::Entry& old) {
                                    return why_not_at(known, agendas, id, old.start.value(), Why::old_time);
                                  }};
  std::vector<MeetingChange> changes = find_changes(timetable, previous, explanations);
  std::erase_if(changes, [](const MeetingChange& change) { return change.kind != MeetingChange::Kind::moved; });
  return changes;
}

}  // namespace

void write_host_knowledge(const Path& directory, const proto::NodeConfig& config, const HeldPlaces& places,
                          const OwnRecord& own, Schedule schedule) {
  auto [known, placements] = with_own_places(config, places);
  known.plan.declines = own.declines;
  schedule.strategy = config.settings().strategy();
  schedule.welfare = to_real(welfare_of(known, placements));
  const Problem problem = problem_of(known);
  const Agendas agendas(problem, placements);
  explain_own_exceptions(known, agendas, placements);
  schedule.meetings = placements;
  Timetable timetable = timetable_of(known, placements);
  timetable.roster = roster_of(config);
  std::set<std::uint32_t> rooms;
  for (const proto::KnownMeeting& meeting : config.meetings())
    rooms.insert(meeting.rooms().begin(), meeting.rooms().end());
  for (const proto::Contact& contact : config.contacts()) {  // The invitations name other hosts' people too.
    if (!rooms.contains(contact.address())) timetable.people.push_back({contact.name(), contact.email()});
  }
  const std::vector<MeetingChange> moves =
      own.previous ? own_moves(known, agendas, timetable, *own.previous) : std::vector<MeetingChange>();
  schedule.changes = mapped(moves, [&](const MeetingChange& move) { return in_words(move, timetable.calendar); });
  note_reasons(schedule.invites, moves, schedule.revision);
  if (!known.calendar.dates) schedule.revision = 0;

  write_file(directory / result_files::kHostInstance, instance_to_json(known), Access::owner_only);
  write_file(directory / result_files::kHostSchedule, schedule_to_json(timetable, schedule), Access::owner_only);
}

}  // namespace almanac
