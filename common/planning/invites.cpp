#include "common/planning/invites.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "common/support/random.hpp"

namespace almanac {
namespace {

Invite invite_to(const Timetable& timetable, const Timetable::Entry& entry) {
  const MeetingDescription& meeting = entry.meeting;
  Invite invite{.id = meeting.id,
                .uid = meeting.uid,
                .title = meeting.title.empty() ? meeting.id : meeting.title,
                .place = entry.location,
                .time = meeting.time_at(*entry.start, timetable.calendar),
                .attendees = timetable.names(entry.attendees)};
  if (entry.room.empty()) return invite;
  invite.place = invite.place.empty() ? entry.room : entry.room + ", " + invite.place;
  if (!invite.attendees.empty()) invite.attendees.push_back(entry.room);
  return invite;
}

// A host knows the room's name but need not hold its agent, so the room is compared as part of the place alone.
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
  if (!old.cancelled && same_people &&
      std::tie(old.time, old.title, old.place) == std::tie(invite.time, invite.title, invite.place))
    invite.sequence = old.sequence;
}

}  // namespace

std::string uid_for(const Calendar& calendar, const std::string& plan, const std::string& meeting) {
  const auto half = [&](const char* which) { return derive_seed(calendar.utc(0), which, plan + '\n' + meeting); };
  return fmt::format("{:016x}{:016x}@almanac", half("uid"), half("uid, second half"));
}

std::set<std::string> own_uids(const Instance& instance) {
  std::set<std::string> uids;
  for (const Meeting& meeting : instance.meetings) uids.insert(meeting.uid);
  for (const Invite& invite : instance.previous ? instance.previous->invites : std::vector<Invite>{})
    uids.insert(invite.uid);
  uids.erase("");
  return uids;
}

std::vector<Invite> invites_for(const Timetable& timetable, const std::optional<Previous>& previous) {
  const int revision = revision_after(previous);
  std::map<std::string, Invite> sent;
  for (const Invite& invite : previous ? previous->invites : std::vector<Invite>{}) sent[invite.uid] = invite;
  std::vector<Invite> invites;
  for (const Timetable::Entry& entry : timetable.entries) {
    if (!entry.start) continue;
    Invite& invite = invites.emplace_back(invite_to(timetable, entry));
    invite.sequence = revision;
    if (const auto old = sent.extract(invite.uid)) follow_on(invite, old.mapped(), entry.room);
  }
  for (auto& [uid, old] : sent) {
    if (old.time.begins < timetable.calendar.utc(0)) continue;  // It has taken place.
    if (!std::exchange(old.cancelled, true)) old.sequence = revision;
    invites.push_back(std::move(old));
  }
  return invites;
}

void keep_names(Invite& invite, const std::function<bool(const std::string&)>& is_known) {
  for (auto* names : {&invite.attendees, &invite.dropped}) std::erase_if(*names, std::not_fn(is_known));
}

}  // namespace almanac
