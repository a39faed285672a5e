#include "common/planning/changes.hpp"

#include <tuple>

#include "common/display/time_text.hpp"
#include "common/planning/invites.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string place_text(const Calendar& calendar, std::optional<Slot> start, const std::string& room) {
  if (!start) return "";
  return (calendar.holds(*start, 1) ? moment_text(calendar, *start) : "outside the calendar") +
         (room.empty() ? "" : " in " + room);
}

std::optional<Change> change_of(const Timetable& timetable, MeetingId id, const Previous::Entry* old,
                                const MoveExplainer& explain) {
  const Timetable::Entry& now = timetable.entries[id];
  if (now.meeting.held || now.begun) return std::nullopt;
  Change change{.id = now.meeting.id, .to = place_text(timetable.calendar, now.start, now.room)};
  if (old == nullptr || !old->start) {
    change.kind = "added";
    change.why = old == nullptr ? "it is new" : "there is a place for it now";
    if (now.meeting.series && old == nullptr) change.why = "its series has come to it";
    return now.start ? std::optional(change) : std::nullopt;
  }
  if (now.start == old->start && now.room == old->room) {
    const std::vector<std::string> chosen = timetable.names(now.chosen);
    if (std::ranges::is_permutation(chosen, old->chosen) || chosen.empty() || old->chosen.empty()) return std::nullopt;
    return Change{now.meeting.id, "reassigned", listed(old->chosen), listed(chosen), explain(id, *old)};
  }
  change.kind = now.start ? "moved" : "cancelled";
  change.from = place_text(timetable.calendar, old->start, old->room);
  if (now.pinned && now.pinned != old->start) {
    change.why = "it is pinned to another time";
  } else {
    change.why = timetable.calendar.holds(*old->start, now.meeting.length) ? explain(id, *old)
                                                                           : "its old time is not in the calendar";
  }
  if (!now.start) change.why += "; " + now.reason;
  return change;
}

std::vector<Change> find_changes(const Timetable& timetable, const Previous& previous, const MoveExplainer& explain) {
  std::vector<Change> changes;
  auto before = previous.by_id();
  for (const MeetingId id : timetable.entries.ids()) {
    const auto old = before.extract(timetable.entries[id].meeting.id);
    if (auto change = change_of(timetable, id, old ? old.mapped() : nullptr, explain))
      changes.push_back(std::move(*change));
  }
  for (const auto& [id, old] : before) {
    // One that has been held has a start before the calendar, and is not called off.
    if (old->start < 0) continue;
    changes.push_back({id, "cancelled", place_text(timetable.calendar, old->start, old->room), "",
                       "it is no longer among the meetings"});
  }
  return changes;
}

}  // namespace

void add_changes_and_invites(const Timetable& timetable, const std::optional<Previous>& previous,
                             const MoveExplainer& explain, Schedule& schedule) {
  schedule.revision = revision_after(previous);
  if (previous) schedule.changes = find_changes(timetable, *previous, explain);
  if (timetable.calendar.dates) std::tie(schedule.invites, schedule.past_invites) = invites_for(timetable, previous);
}

}  // namespace almanac
