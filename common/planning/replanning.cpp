#include "common/planning/replanning.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "common/planning/invites.hpp"
#include "common/rules/agendas.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr Utility kMovesWorthAPlace = 8;
constexpr Utility kMovesWorthAPin = 32;

std::map<std::string, const Previous::Entry*> entries_by_id(const Instance& instance) {
  std::map<std::string, const Previous::Entry*> entries;
  if (!instance.previous) return entries;
  for (const Previous::Entry& entry : instance.previous->meetings) entries[entry.id] = &entry;
  return entries;
}

class ChangeFinder {
 public:
  ChangeFinder(const Instance& instance, const Placements& placements)
      : instance_(instance), placements_(placements), agendas_(instance, placements) {}

  std::vector<Change> find() const {
    std::vector<Change> changes;
    auto before = entries_by_id(instance_);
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
    return (instance_.calendar.holds(*start, 1) ? instance_.calendar.moment(*start) : "outside the calendar") +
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
    if (meeting.terms.pinned && meeting.terms.pinned != old.start) return "it is pinned to another time";
    if (!instance_.calendar.holds(*old.start, meeting.length)) return "its old time is not in the calendar";
    if (meeting.attendees.empty()) return "only its attendees' hosts know why";
    const Span span = meeting.span_at(*old.start);
    std::vector<std::string> busy;
    std::vector<std::string> closed;
    std::set<std::string> rivals;
    const auto note_rivals = [&](const Diary& diary) {
      diary.for_each_clash(span, [&](const Diary::Entry& entry) {
        if (entry.owner != id.value) rivals.insert(in_quotes(instance_.meetings[MeetingId(entry.owner)].id));
      });
    };
    for (const Attendee& attendee : meeting.attendees) {
      if (attendee.optional) continue;
      const Person& person = instance_.people[attendee.person];
      if (open_value(instance_, meeting, attendee, span.start) == 0)
        (touches(person.busy, span.start, meeting.length) ? busy : closed).push_back(person.id);
      note_rivals(agendas_.of(attendee.person));
    }
    if (!busy.empty()) return listed(busy, 4) + (busy.size() == 1 ? " is" : " are") + " busy at its old time";
    if (!closed.empty())
      return (instance_.calendar.dates ? "its old time is outside its dates, or the hours of "
                                       : "its old time is closed to ") +
             listed(closed, 4);
    if (!old.room.empty()) {
      const auto room =
          std::ranges::find(meeting.rooms, old.room, [&](RoomId known) { return instance_.rooms[known].id; });
      if (room == meeting.rooms.end() || touches(instance_.rooms[*room].busy, span.start, meeting.length) ||
          instance_.rooms[*room].capacity < std::ranges::count(meeting.attendees, false, &Attendee::optional))
        return "its old room can no longer take it";
      note_rivals(agendas_.of(*room));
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

void set_terms(Instance& instance, std::optional<double> move_cost) {
  constexpr std::size_t kDearestMove = 3000;  // So that all bonuses together stay below kMostBonus.
  std::size_t largest = 1;
  for (const Meeting& meeting : instance.meetings) largest = std::max(largest, meeting.attendees.size());
  const Utility move = static_cast<Utility>(std::min(4 * largest, kDearestMove)) * kFullPreference;
  const auto before = entries_by_id(instance);
  for (Meeting& meeting : instance.meetings) {
    Terms& terms = meeting.terms = {.pinned = meeting.terms.pinned};
    if (terms.pinned) terms.for_a_place = kMovesWorthAPin * move;
    if (!instance.previous) continue;
    const auto found = before.find(meeting.id);
    if (found != before.end() && !found->second->start)
      continue;  // One that was left out before may push nobody aside.
    if (!move_cost) terms.for_a_place += kMovesWorthAPlace * move;
    if (found == before.end()) continue;
    terms.previous = found->second->start;
    terms.for_staying = move_cost ? std::llround(*move_cost * kFullPreference) : move;
    for (std::size_t room = 0; room < meeting.rooms.size(); ++room) {
      if (instance.rooms[meeting.rooms[room]].id == found->second->room)
        terms.previous_room = static_cast<int>(meeting.attendees.size() + room);
    }
  }
}

void add_changes_and_invites(const Instance& instance, Schedule& schedule) {
  if (instance.previous) {
    schedule.revision = instance.previous->revision + 1;
    schedule.changes = ChangeFinder(instance, schedule.meetings).find();
  }
  if (instance.calendar.dates) schedule.invites = invites_for(instance, schedule.meetings, schedule.revision);
}

}  // namespace almanac
