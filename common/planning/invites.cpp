#include "common/planning/invites.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "common/support/text.hpp"

namespace almanac {
namespace {

Invite invite_to(const Timetable& timetable, const Timetable::Entry& entry) {
  const MeetingDescription& meeting = entry.meeting;
  Invite invite{.id = meeting.id,
                .uid = meeting.uid,
                .title = meeting.title.empty() ? meeting.id : meeting.title,
                .place = entry.location,
                .time = meeting.time_at(*entry.start, timetable.calendar),
                .attendees = timetable.names(entry.attendees),
                .optional = timetable.names(entry.optional),
                .notes = meeting.notes,
                .link = meeting.link,
                .series = meeting.series};
  if (!meeting.after.empty())
    invite.notes.insert(0, "After " + listed(meeting.after, 10) + (invite.notes.empty() ? "" : "\n\n"));
  if (entry.room.empty()) return invite;
  invite.place = invite.place.empty() ? entry.room : entry.room + ", " + invite.place;
  if (!invite.attendees.empty()) invite.attendees.push_back(entry.room);
  return invite;
}

// The room is compared as part of the place.
std::set<std::string> people_of(const Invite& invite, const std::string& room) {
  std::set<std::string> people(invite.attendees.begin(), invite.attendees.end());
  people.erase(room);
  return people;
}

void follow_on(Invite& invite, const Invite& old, const std::string& room) {
  for (const auto* names : {&old.attendees, &old.dropped}) {
    for (const std::string& name : *names) {
      if (!invite.attendees.empty() && std::ranges::count(invite.attendees, name) == 0) invite.dropped.push_back(name);
    }
  }
  const bool same_people =
      old.attendees.empty() || invite.attendees.empty() || people_of(old, room) == people_of(invite, room);
  const bool same_standing = !old.series || !invite.series || old.series->standing == invite.series->standing;
  if (!old.cancelled && same_people && same_standing &&
      std::tie(old.time, old.title, old.place, old.notes, old.link) ==
          std::tie(invite.time, invite.title, invite.place, invite.notes, invite.link))
    invite.sequence = old.sequence;
}

}  // namespace

Invite without_names(Invite invite) {
  invite.attendees = invite.dropped = invite.optional = {};
  return invite;
}

std::pair<std::vector<Invite>, std::vector<Invite>> invites_for(const Timetable& timetable,
                                                                const std::optional<Previous>& previous) {
  const int revision = revision_after(previous);
  std::map<InviteKey, Invite> sent;
  for (const Invite& invite : previous ? previous->invites : std::vector<Invite>{}) sent[invite_key(invite)] = invite;
  std::vector<Invite> invites;
  std::set<std::string> rows;
  for (const Timetable::Entry& entry : timetable.entries) {
    rows.insert(entry.meeting.uid);
    if (!entry.start) continue;
    Invite& invite = invites.emplace_back(invite_to(timetable, entry));
    invite.sequence = revision;
    const auto old = sent.extract(invite_key(invite));
    if (old && entry.begun) {
      if (old.mapped().attendees.empty()) old.mapped().attendees = invite.attendees;
      invite = old.mapped();
    }
    if (old && !entry.begun) follow_on(invite, old.mapped(), entry.room);
  }
  constexpr Seconds kRemembered = 366 * kDay;
  std::vector<Invite> past;
  for (auto& [key, old] : sent) {
    const bool is_past = old.cancelled ? old.time.begins < timetable.calendar.utc(0)
                                       : timetable.plan.is_past(old.time.begins, timetable.calendar);
    if (!is_past && !std::exchange(old.cancelled, true)) old.sequence = revision;
    if (!is_past) invites.push_back(old);

    if (is_past && (old.time.begins > timetable.calendar.utc(0) - kRemembered || rows.contains(old.uid)))
      past.push_back(old);
  }
  return {invites, past};
}

}  // namespace almanac
