#include "common/record/invites.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "common/record/volumes.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr const char* kWhyAbsent = "you cannot come then";

Invite invite_to(const Timetable& timetable, const Timetable::Entry& entry) {
  const MeetingDescription& meeting = entry.meeting;
  Invite invite{.id = meeting.id,
                .uid = meeting.uid,
                .title = meeting.name(),
                .place = entry.location,
                .time = meeting.time_at(*entry.start, timetable.calendar),
                .attendees = timetable.names(entry.attendees),
                .optional = timetable.names(entry.optional),
                .notes = meeting.notes,
                .link = meeting.link,
                .series = meeting.series,
                .chosen = timetable.names(entry.chosen)};
  if (entry.named.size() > entry.attendees.size()) invite.named = timetable.names(entry.named);
  invite.is_placed_by_hand = meeting.drag && meeting.drag->to == entry.start;
  if (!meeting.after.empty())
    invite.notes.insert(0, "After " + listed(meeting.after, 10) + (invite.notes.empty() ? "" : "\n\n"));
  if (entry.room.empty()) return invite;
  invite.place = entry.rooms_text() + (invite.place.empty() ? "" : ", " + invite.place);
  for (std::vector<std::string>* names : {&invite.attendees, &invite.named}) {
    if (names->empty()) continue;
    names->insert(names->end(), entry.further_rooms.rbegin(), entry.further_rooms.rend());
    names->push_back(entry.room);
  }
  return invite;
}

// The room is compared as part of the place.
std::set<std::string> people_of(const Invite& invite, const std::string& room) {
  std::set<std::string> people(invite.all_named().begin(), invite.all_named().end());
  people.erase(room);
  return people;
}

// For those who are taken off in that revision: without the others' names, the notes or the link.
Invite farewell_to(std::vector<std::string> names, const Invite& known, int revision) {
  return {.id = known.id,
          .uid = known.uid,
          .sequence = known.cancelled ? known.sequence : revision,
          .cancelled = true,
          .title = known.title,
          .place = known.place,
          .time = known.time,
          .dropped = std::move(names),
          .series = known.series,
          .volume = known.volume};
}

// `invite.sequence` is the new revision.
void note_the_dropped(Invite& invite, const Invite& old) {
  if (invite.attendees.empty()) return;
  const std::set<std::string> coming(invite.attendees.begin(), invite.attendees.end());
  invite.farewells = farewells_of(old);
  std::vector<std::string> no_longer_asked;
  for (const std::string& name : old.attendees) {
    if (is_in(name, invite.named)) {
      invite.farewells.emplace_back(farewell_to({name}, old, invite.sequence)).why = old.cancelled ? "" : kWhyAbsent;
    } else {
      no_longer_asked.push_back(name);
    }
  }
  invite.farewells.push_back(farewell_to(no_longer_asked, old, invite.sequence));
  for (Invite& farewell : invite.farewells) {
    std::erase_if(farewell.dropped, [&](const std::string& name) { return coming.contains(name); });
    std::ranges::copy(farewell.dropped, std::back_inserter(invite.dropped));
  }
  std::erase_if(invite.farewells, [](const Invite& farewell) { return farewell.dropped.empty(); });
}

void follow_on(Invite& invite, const Invite& old, const std::string& room, bool has_same_organizer) {
  note_the_dropped(invite, old);
  invite.mirrored_by = old.mirrored_by;
  invite.own_sequences = old.own_sequences;
  // Someone who comes back has had a cancellation of a higher sequence than the others' copies.
  for (const std::string& name : invite.attendees) {
    if (is_in(name, old.named) && !is_in(name, old.attendees)) invite.own_sequences[name] = invite.sequence;
  }
  if (!old.cancelled && old.time == invite.time) {
    invite.why = old.why;
    invite.is_placed_by_hand = invite.is_placed_by_hand || old.is_placed_by_hand;
  }
  if (!old.cancelled && old.time == invite.time) invite.seen_by = old.seen_by;
  std::erase_if(invite.seen_by, [&](const std::string& name) { return is_in(name, invite.dropped); });
  const bool same_people =
      old.attendees.empty() || invite.attendees.empty() || people_of(old, room) == people_of(invite, room);
  const bool same_standing =
      !old.series || !invite.series ||
      (old.series->standing == invite.series->standing && old.series->repeat.zone == invite.series->repeat.zone);
  if (!old.cancelled && same_people && same_standing && has_same_organizer &&
      std::tie(old.time, old.title, old.place, old.notes, old.link) ==
          std::tie(invite.time, invite.title, invite.place, invite.notes, invite.link))
    invite.sequence = old.sequence;
  std::erase_if(invite.own_sequences, [&](const auto& own) { return own.second <= invite.sequence; });
}

// For an invite whose meeting has no place any more. Returns whether it is past.
bool cancel_unless_past(Invite& old, const Timetable& timetable, int revision) {
  const bool is_past = old.cancelled ? old.time.begins < timetable.calendar.utc(0)
                                     : timetable.plan.is_past(old.time.begins, timetable.calendar);
  old.farewells = farewells_of(old);
  if (is_past || std::exchange(old.cancelled, true)) return is_past;
  old.sequence = revision;
  old.why.clear();
  return false;
}

// An event is remembered or forgotten as a whole, since a part of a series would be a wrong account of it.
void forget_old_events(std::vector<Invite>& past, const std::set<std::string>& rows, Seconds plan_begins) {
  constexpr Seconds kRemembered = 366 * kDay;
  forget_replaced_volumes(past, plan_begins);
  std::set<std::string> kept;
  for (const Invite& invite : past) {
    if (invite.time.begins > plan_begins - kRemembered || rows.contains(invite.uid)) kept.insert(event_uid(invite));
  }
  std::erase_if(past, [&](const Invite& invite) { return !kept.contains(event_uid(invite)); });
  for (Invite& invite : past) invite.seen_by = invite.mirrored_by = {};
}

}  // namespace

std::vector<Invite> farewells_of(const Invite& invite) {
  // An earlier release kept no farewells. It showed the dropped the meeting as it now stands, so they know that much.
  if (invite.farewells.empty() && !invite.dropped.empty())
    return {farewell_to(invite.dropped, invite, invite.sequence)};
  return invite.farewells;
}

// An invite lists its rooms last, and its place begins with them in the reverse order.
std::span<const std::string> people_named_in(const Invite& invite) {
  std::span<const std::string> names = invite.all_named();
  const std::string place = invite.place + ", ";
  for (std::string rooms; names.size() > 1 && place.starts_with(rooms += names.back() + ", ");)
    names = names.first(names.size() - 1);
  return names;
}

Invite without_names(Invite invite) {
  invite.attendees = invite.dropped = invite.optional = invite.seen_by = invite.mirrored_by = invite.named = {};
  invite.farewells.clear();
  invite.own_sequences.clear();
  return invite;
}

std::pair<std::vector<Invite>, std::vector<Invite>> invites_for(const Timetable& timetable,
                                                                const std::optional<Previous>& previous) {
  const int revision = revision_after(previous);
  // RFC 5546, 2.1.4: another organizer makes a new revision of every event.
  const bool has_same_organizer =
      !previous || !previous->letterhead || previous->letterhead->organizer.email == timetable.plan.organizer.email;
  std::map<InviteKey, Invite> sent;
  for (const Invite& invite : previous ? previous->invites : std::vector<Invite>{}) sent[invite_key(invite)] = invite;
  std::vector<Invite> invites;
  std::set<std::string> rows;
  for (const Timetable::Entry& entry : timetable.entries) {
    rows.insert(entry.meeting.uid);
    if (!entry.start && !entry.meeting.held && !entry.meeting.held_back.empty()) {
      if (const auto old = sent.extract(invite_key(entry.meeting))) invites.push_back(old.mapped());
    }
    if (!entry.start) continue;
    Invite& invite = invites.emplace_back(invite_to(timetable, entry));
    invite.sequence = revision;
    const auto old = sent.extract(invite_key(invite));
    if (old && entry.begun) {
      if (old.mapped().attendees.empty()) old.mapped().attendees = invite.attendees;
      invite = old.mapped();
    }
    if (old && !entry.begun) follow_on(invite, old.mapped(), entry.room, has_same_organizer);
  }
  if (previous) assign_volumes(invites, previous->invites, timetable.calendar.utc(0));
  std::vector<Invite> past;
  for (auto& [key, old] : sent) {
    const bool is_past = cancel_unless_past(old, timetable, revision);
    (is_past ? past : invites).push_back(old);
  }
  forget_old_events(past, rows, timetable.calendar.utc(0));
  return {invites, past};
}

}  // namespace almanac
