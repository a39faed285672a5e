#include "common/planning/replanning.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "common/display/time_text.hpp"
#include "common/planning/invites.hpp"
#include "common/rules/agendas.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

class ChangeFinder {
 public:
  ChangeFinder(const Instance& instance, const Placements& placements)
      : instance_(instance), placements_(placements), agendas_(instance, placements) {}

  std::vector<Change> find() const {
    std::vector<Change> changes;
    auto before = instance_.previous->by_id();
    for (const MeetingId id : instance_.meetings.ids()) {
      const auto entry = before.extract(instance_.meetings[id].id);
      if (auto change = compare(id, entry ? entry.mapped() : nullptr)) changes.push_back(std::move(*change));
    }
    // One from before the calendar's start has taken place, and is not called off.
    for (const auto& [id, entry] : before) {
      if (entry->start >= 0)
        changes.push_back(
            {id, "cancelled", where(entry->start, entry->room), "", "it is no longer among the meetings"});
    }
    return changes;
  }

 private:
  std::string where(std::optional<Slot> start, const std::string& room) const {
    if (!start) return "";
    return (instance_.calendar.holds(*start, 1) ? moment_text(instance_.calendar, *start) : "outside the calendar") +
           (room.empty() ? "" : " in " + room);
  }

  std::optional<Change> compare(MeetingId id, const Previous::Entry* old) const {
    const Placement& now = placements_[id];
    const std::string room = now.room ? instance_.rooms[*now.room].id : "";
    Change change{.id = instance_.meetings[id].id, .to = where(now.start, room)};
    if (old == nullptr || !old->start) {
      change.kind = "added";
      change.why = old == nullptr ? "it is new" : "there is a place for it now";
      return now.start ? std::optional(change) : std::nullopt;
    }
    if (now.start == old->start && room == old->room) return std::nullopt;
    change.kind = now.start ? "moved" : "cancelled";
    change.from = where(old->start, old->room);
    change.why = why_not_there(id, *old) + (now.start ? "" : "; " + now.reason);
    return change;
  }

  std::string why_not_there(MeetingId id, const Previous::Entry& old) const {
    const Meeting& meeting = instance_.meetings[id];
    if (meeting.pinned && meeting.pinned != old.start) return "it is pinned to another time";
    if (!instance_.calendar.holds(*old.start, meeting.length)) return "its old time is not in the calendar";
    if (meeting.attendees.empty()) return "only its attendees' hosts know why";

    std::vector<std::string> busy;
    std::vector<std::string> closed;
    std::set<std::string> rivals;
    const auto note_rivals = [&](const Obstacles& obstacles) {
      for (const Obstacles::Clash& clash : obstacles.clashes)
        rivals.insert(in_quotes(instance_.meetings[MeetingId(clash.meeting)].id));
    };
    for (const Attendee& attendee : meeting.attendees) {
      if (attendee.optional) continue;
      const Obstacles obstacles = agendas_.obstacles(id, attendee, *old.start);
      if (obstacles.closed()) (obstacles.busy ? busy : closed).push_back(instance_.people[attendee.person].id);
      note_rivals(obstacles);
    }
    if (!busy.empty()) return listed(busy, 4) + (busy.size() == 1 ? " is" : " are") + " busy at its old time";
    if (!closed.empty())
      return (instance_.calendar.dates ? "its old time is outside its dates, or the hours of "
                                       : "its old time is closed to ") +
             listed(closed, 4);
    if (!old.room.empty()) {
      const auto room =
          std::ranges::find(meeting.rooms, old.room, [&](RoomId known) { return instance_.rooms[known].id; });
      const Obstacles obstacles = room == meeting.rooms.end()
                                      ? Obstacles{.not_offered = true}
                                      : agendas_.obstacles(id, *room, *old.start, meeting.required());
      if (obstacles.closed()) return "its old room can no longer take it";
      note_rivals(obstacles);
    }
    if (!rivals.empty()) return "it makes way for " + listed(std::vector(rivals.begin(), rivals.end()), 4);
    return old.room.empty() && !meeting.rooms.empty()
               ? "it needs a room now"
               : "the negotiation put it elsewhere, though its old place is free";
  }

  const Instance& instance_;
  const Placements& placements_;
  Agendas agendas_;
};

}  // namespace

void add_changes_and_invites(const Instance& instance, Schedule& schedule) {
  if (instance.previous) {
    schedule.revision = instance.previous->revision + 1;
    schedule.changes = ChangeFinder(instance, schedule.meetings).find();
  }
  if (instance.calendar.dates) schedule.invites = invites_for(instance, schedule.meetings, schedule.revision);
}

}  // namespace almanac
