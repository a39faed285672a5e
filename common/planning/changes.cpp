#include "common/planning/changes.hpp"

#include <set>

#include "common/display/series_text.hpp"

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

// A time that the present calendar has no slot for is taken from the invitation.
std::string old_place_text(const Calendar& calendar, const Previous& previous, const Previous::Entry& old) {
  const auto invite =
      calendar.holds(*old.start, 1) ? previous.invites.end() : std::ranges::find(previous.invites, old.id, &Invite::id);
  if (invite == previous.invites.end() || !calendar.dates) return place_text(calendar, old.start, old.room);
  const Seconds wall_clock = calendar.wall_clock_at(invite->time.begins);
  return fmt::format("{} {}{}", date_in_words(day_of(wall_clock)), time_of_day_text(wall_clock),
                     old.room.empty() ? "" : " in " + old.room);
}

std::optional<Change> change_of(const Timetable& timetable, const Previous& previous, MeetingId id,
                                const Previous::Entry* old, const MoveExplainer& explain) {
  const Timetable::Entry& now = timetable.entries[id];
  if (now.meeting.held || now.begun) return std::nullopt;
  Change change{.id = now.meeting.id, .to = place_text(timetable.calendar, now.start, now.room)};
  if (old == nullptr || !old->start) {
    change.kind = "added";
    change.why = old == nullptr ? "it is new" : "there is a place for it now";

    return now.start ? std::optional(change) : std::nullopt;
  }
  if (now.start == old->start && now.room == old->room) {
    const std::vector<std::string> chosen = timetable.names(now.chosen);
    if (std::ranges::is_permutation(chosen, old->chosen) || chosen.empty() || old->chosen.empty()) return std::nullopt;
    return Change{now.meeting.id, "reassigned", listed(old->chosen), listed(chosen), explain(id, *old)};
  }
  change.kind = now.start ? "moved" : "cancelled";
  change.from = old_place_text(timetable.calendar, previous, *old);
  if (now.meeting.waits_for) {
    change.why = waiting_text(timetable.calendar, *now.meeting.waits_for);
    return change;
  }
  if (now.pinned && now.pinned != old->start) {
    change.why = "it is pinned to another time";
  } else {
    change.why = timetable.calendar.holds(*old->start, now.meeting.length) ? explain(id, *old)
                                                                           : "its old time is not in the calendar";
  }
  if (!now.start && now.is_due) change.why += "; " + now.reason;
  return change;
}

// The guests who came in the previous schedule and now do not, and the other way round.
void add_changes_of_guests(const Timetable& timetable, const Previous& previous, const AbsenceExplainer& explain,
                           std::vector<Change>& changes) {
  const auto before = previous.by_id();
  std::map<std::string, const Invite*> sent;
  for (const Invite& invite : previous.invites) {
    if (!invite.attendees.empty()) sent[invite.id] = &invite;
  }
  for (const MeetingId id : timetable.entries.ids()) {
    const Timetable::Entry& now = timetable.entries[id];
    const auto old = before.find(now.meeting.id);
    if (!now.start || now.begun || old == before.end() || !old->second->start) continue;
    const std::string series = now.meeting.series ? now.meeting.series->id : "";
    for (const PersonId guest : now.absent) {
      const std::string& name = timetable.people[guest].name;
      const bool came = sent.contains(now.meeting.id) ? std::ranges::count(sent[now.meeting.id]->attendees, name) > 0
                                                      : old->second->includes(name, /*is_in_a_pool=*/false);
      if (came) changes.push_back({now.meeting.id, "dropped", name, "", explain(id, guest), series});
    }
    for (const std::string& name : timetable.names(now.optional)) {
      if (!old->second->includes(name, /*is_in_a_pool=*/false))
        changes.push_back({now.meeting.id, "joined", "", name, "they can come now", series});
    }
  }
}

}  // namespace

std::vector<Change> find_changes(const Timetable& timetable, const Previous& previous, const MoveExplainer& explain) {
  std::vector<Change> changes;
  auto before = previous.by_id();
  std::map<std::string, Recurrence> series_of;                         // By occurrence.
  std::map<std::string, std::optional<StandingTime>> standing_before;  // By series.
  for (const Previous::Identity& identity : previous.identities) {
    if (!identity.series) continue;
    series_of[identity.id] = *identity.series;
    standing_before[identity.series->id] = identity.series->standing;
  }
  std::set<std::string> present;
  for (const MeetingId id : timetable.entries.ids()) {
    const auto old = before.extract(timetable.entries[id].meeting.id);
    const std::optional<Recurrence>& series = timetable.entries[id].meeting.series;
    if (series) present.insert(series->id);
    std::optional<Change> change = change_of(timetable, previous, id, old ? old.mapped() : nullptr, explain);
    if (!change) continue;
    if (series) change->series = series->id;
    if (!old && standing_before.contains(change->series))
      change->why = standing_before[series->id] == series->standing
                        ? "its series goes on"
                        : "its series goes on at a new time, since the old one no longer serves";
    changes.push_back(std::move(*change));
  }
  for (const auto& [id, old] : before) {
    // One that has been held has a start before the calendar, and is not called off.
    if (old->start < 0) continue;
    const std::string series = series_of.contains(id) ? series_of[id].id : "";
    changes.push_back(
        {id, "cancelled", old_place_text(timetable.calendar, previous, *old), "",
         present.contains(series) ? "its series no longer has that date" : "it is no longer among the meetings",
         series});
  }
  return changes;
}

void add_changes_and_invites(const Timetable& timetable, const std::optional<Previous>& previous,
                             const MoveExplainer& explain, const AbsenceExplainer& explain_absence,
                             Schedule& schedule) {
  schedule.revision = revision_after(previous);
  if (previous) schedule.changes = find_changes(timetable, *previous, explain);
  if (previous) add_changes_of_guests(timetable, *previous, explain_absence, schedule.changes);
  if (timetable.calendar.dates) std::tie(schedule.invites, schedule.past_invites) = invites_for(timetable, previous);
}

}  // namespace almanac
