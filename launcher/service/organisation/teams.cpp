#include "launcher/service/organisation/teams.hpp"

#include "common/support/lists.hpp"

namespace almanac::service {
namespace {

void add_requests(std::vector<const MeetingRow*> rows, Team& team) {
  std::erase_if(rows, [](const MeetingRow* row) { return row->is_cancelled(); });
  std::ranges::sort(rows, {}, [](const MeetingRow* row) { return row->entity.made; });
  team.meetings = mapped(rows, &MeetingRow::request);
}

// In the staff's order.
template <class Part>
std::vector<Part> parts_named(const Staff& staff, EntityKind kind, const std::vector<Part>& all,
                              const std::set<std::string>& names) {
  std::set<std::size_t> positions;
  for (const std::string& name : names) {
    if (const Entity* entity = staff.named(kind, name)) positions.insert(staff.position_of(kind, *entity));
  }
  return mapped(positions, [&](std::size_t position) { return all[position]; });
}

}  // namespace

Team whole_team(const Snapshot& snapshot) {
  Team team = snapshot.staff->team;
  add_requests(mapped(snapshot.meetings, [](const auto& entry) { return entry.second.row.get(); }), team);
  return team;
}

MeetingIds with_linked(const Snapshot& snapshot, MeetingIds ids) {
  std::multimap<std::string, std::string> neighbours;
  for (const auto& [id, meeting] : snapshot.meetings) {
    for (const std::string& other : meeting.row->links()) {
      if (!meeting.row->is_cancelled() && snapshot.meetings.contains(other))
        neighbours.insert({{id, other}, {other, id}});
    }
  }
  for (std::vector next(ids.begin(), ids.end()); !next.empty();) {
    const auto [first, end] = neighbours.equal_range(next.back());
    next.pop_back();
    for (auto link = first; link != end; ++link) {
      if (ids.insert(link->second).second) next.push_back(link->second);
    }
  }
  return ids;
}

Team team_for(const Snapshot& snapshot, const MeetingIds& ids) {
  const Staff& staff = *snapshot.staff;
  Team team = staff.bare_team;
  add_requests(mapped(ids, [&](const std::string& id) { return snapshot.meetings.at(id).row.get(); }), team);
  std::set<std::string> names;
  std::set<std::string> groups;
  for (const Team::Request& request : team.meetings) {
    for (const auto* list : {&request.attendees, &request.optional, &request.essential})
      staff.resolve(*list, names, groups);
    for (const Team::Pool& pool : request.pools) staff.resolve(pool.members, names, groups);
    staff.resolve(std::array{request.owner}, names, groups);
    const std::vector<std::string>& parties = snapshot.meetings.at(request.id).row->parties;
    names.insert(parties.begin(), parties.end());
  }
  team.people = parts_named(staff, EntityKind::person, staff.team.people, names);
  team.groups = parts_named(staff, EntityKind::group, staff.team.groups, groups);
  team.rooms = parts_named(staff, EntityKind::room, staff.team.rooms, names);
  return team;
}

Occasion occasion_for(const Snapshot& snapshot, Seconds now) {
  Occasion occasion{.now = now, .has_a_past = true};
  if (snapshot.record.head && snapshot.record.head->period) occasion.grid = snapshot.record.head->period->begins;
  return occasion;
}

}  // namespace almanac::service
