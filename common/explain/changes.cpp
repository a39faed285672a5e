#include "common/explain/changes.hpp"

#include <set>

#include "common/explain/notes.hpp"
#include "common/explain/phrases.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/series_text.hpp"

namespace almanac {
namespace {

using ChangeKind = MeetingChange::Kind;

std::string side_text(const MeetingChange::Side& side, const Calendar& calendar) {
  if (!side.start) return listed(side.people);
  std::string time = calendar.holds(*side.start, 1) ? moment_text(calendar, *side.start) : "outside the calendar";
  if (side.begins) time = time_in_words(calendar, *side.begins);
  return side.room.empty() ? time : time + " in " + side.room;
}

// A time that the present calendar has no slot for is taken from the invitation.
MeetingChange::Side old_side(const Calendar& calendar, const Previous& previous, const Previous::Entry& old) {
  MeetingChange::Side side{.start = old.start, .room = rooms_text(old.room, old.further_rooms)};
  const auto invite =
      calendar.holds(*old.start, 1) ? previous.invites.end() : std::ranges::find(previous.invites, old.id, &Invite::id);
  if (invite != previous.invites.end() && calendar.dates) side.begins = invite->time.begins;
  return side;
}

std::optional<MeetingChange> change_of(const Timetable& timetable, const Previous& previous, MeetingId id,
                                       const Previous::Entry* old, const Explanations& explanations) {
  const Timetable::Entry& now = timetable.entries[id];
  if (now.meeting.held || now.begun || !now.meeting.held_back.empty()) return std::nullopt;
  MeetingChange change{.id = now.meeting.id, .to = {.start = now.start, .room = now.rooms_text()}};
  if (old == nullptr || !old->start) {
    change.why = {old == nullptr ? Why::is_new : Why::has_a_place_now};
    return now.start ? std::optional(change) : std::nullopt;
  }
  if (now.start == old->start && now.room == old->room &&
      std::ranges::is_permutation(now.further_rooms, old->further_rooms)) {
    const std::vector<std::string> chosen = timetable.names(now.chosen);
    if (std::ranges::is_permutation(chosen, old->chosen) || chosen.empty() || old->chosen.empty()) return std::nullopt;
    return MeetingChange{now.meeting.id,
                         ChangeKind::reassigned,
                         {.people = old->chosen},
                         {.people = chosen},
                         explanations.of_move(id, *old)};
  }
  change.kind = now.start ? ChangeKind::moved : ChangeKind::cancelled;
  change.from = old_side(timetable.calendar, previous, *old);
  if (now.meeting.waits_for) {
    change.why = waiting_for(timetable.calendar, *now.meeting.waits_for);
    return change;
  }
  if (now.pinned && now.pinned != old->start) {
    change.why = {Why::pinned_elsewhere};
  } else {
    change.why = timetable.calendar.holds(*old->start, now.meeting.length) ? explanations.of_move(id, *old)
                                                                           : Reason{Why::old_time_outside_calendar};
  }
  if (now.start || !now.is_due) return change;
  // These say why it cannot be at its old time too.
  const Reason& left_out = explanations.reasons[id];
  const bool says_both =
      left_out.why == Why::ruled_out ||
      (left_out.why == Why::follows_one_left_out && change.why.why == Why::not_alone) ||
      (now.pinned == old->start && (left_out.why == Why::pinned_and || left_out.why == Why::pin_was_declined));
  change.why = says_both ? left_out : because(Why::and_left_out, change.why, left_out);
  return change;
}

// The guests who came in the previous schedule and now do not, and the other way round.
void add_changes_of_guests(const Timetable& timetable, const Previous& previous, const Explanations& explanations,
                           std::vector<MeetingChange>& changes) {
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
      const bool came = sent.contains(now.meeting.id) ? is_in(name, sent[now.meeting.id]->attendees)
                                                      : old->second->includes(name, /*is_in_a_pool=*/false);
      if (came)
        changes.push_back(
            {now.meeting.id, ChangeKind::dropped, {.people = {name}}, {}, explanations.of_absence(id, guest), series});
    }
    // A hub knows of no attendees, but lists those who have joined as optional.
    for (const std::string& name : timetable.names(now.attendees.empty() ? now.optional : now.attendees)) {
      if (!old->second->includes(name, /*is_in_a_pool=*/false) && !is_in(name, timetable.names(now.chosen)))
        changes.push_back({now.meeting.id, ChangeKind::joined, {}, {.people = {name}}, {Why::guest_can_come}, series});
    }
  }
}

}  // namespace

std::vector<MeetingChange> find_changes(const Timetable& timetable, const Previous& previous,
                                        const Explanations& explanations) {
  std::vector<MeetingChange> changes;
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
    std::optional<MeetingChange> change =
        change_of(timetable, previous, id, old ? old.mapped() : nullptr, explanations);
    if (!change) continue;
    if (series) change->series = series->id;
    if (const auto had = standing_before.find(change->series); !old && had != standing_before.end())
      change->why = {had->second && had->second != series->standing ? Why::series_goes_on_elsewhere
                                                                    : Why::series_goes_on};
    changes.push_back(std::move(*change));
  }
  for (const auto& [id, old] : before) {
    // One that has been held has a start before the calendar, and is not called off.
    if (old->start < 0) continue;
    const std::string series = series_of.contains(id) ? series_of[id].id : "";
    changes.push_back({id,
                       ChangeKind::cancelled,
                       old_side(timetable.calendar, previous, *old),
                       {},
                       {present.contains(series) ? Why::date_dropped : Why::removed},
                       series});
  }
  add_changes_of_guests(timetable, previous, explanations, changes);
  return changes;
}

Change in_words(const MeetingChange& change, const Calendar& calendar) {
  constexpr std::array kKinds{"added", "moved", "cancelled", "reassigned", "dropped", "joined"};
  return {change.id,
          kKinds.at(static_cast<std::size_t>(change.kind)),
          side_text(change.from, calendar),
          side_text(change.to, calendar),
          text_of(change.why, calendar),
          change.series};
}

}  // namespace almanac
