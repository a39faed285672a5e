#include "common/planning/invites.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "common/support/random.hpp"

namespace almanac {
namespace {

Invite invite_to(const Instance& instance, const Meeting& meeting, const Placement& placement) {
  Invite invite{.id = meeting.id,
                .uid = meeting.uid,
                .title = meeting.title.empty() ? meeting.id : meeting.title,
                .place = instance.locations[meeting.location],
                .time = time_of(instance.calendar, meeting, *placement.start)};
  for (const Attendee& attendee : meeting.attendees) {
    if (placement.includes(attendee.person)) invite.attendees.push_back(instance.people[attendee.person].id);
  }
  if (!placement.room) return invite;
  const std::string& room = instance.rooms[*placement.room].id;
  invite.place = invite.place.empty() ? room : room + ", " + invite.place;
  if (!invite.attendees.empty()) invite.attendees.push_back(room);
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

Interval time_of(const Calendar& calendar, const Meeting& meeting, Slot start) {
  return {calendar.utc(start),
          calendar.utc(start) + (meeting.minutes > 0 ? meeting.minutes * kMinute : calendar.duration(meeting.length))};
}

std::set<std::string> own_uids(const Instance& instance) {
  std::set<std::string> uids;
  for (const Meeting& meeting : instance.meetings) uids.insert(meeting.uid);
  for (const Invite& invite : instance.previous ? instance.previous->invites : std::vector<Invite>{})
    uids.insert(invite.uid);
  uids.erase("");
  return uids;
}

std::vector<Invite> invites_for(const Instance& instance, const Placements& placements, int revision) {
  std::map<std::string, Invite> sent;
  for (const Invite& invite : instance.previous ? instance.previous->invites : std::vector<Invite>{})
    sent[invite.uid] = invite;
  std::vector<Invite> invites;
  for (const MeetingId id : instance.meetings.ids()) {
    if (!placements[id].start) continue;
    Invite& invite = invites.emplace_back(invite_to(instance, instance.meetings[id], placements[id]));
    invite.sequence = revision;
    const std::optional<RoomId> room = placements[id].room;
    if (const auto old = sent.extract(invite.uid))
      follow_on(invite, old.mapped(), room ? instance.rooms[*room].id : "");
  }
  for (auto& [uid, old] : sent) {
    if (old.time.begins < instance.calendar.utc(0)) continue;  // It has taken place.
    if (!std::exchange(old.cancelled, true)) old.sequence = revision;
    invites.push_back(std::move(old));
  }
  return invites;
}

void keep_names(Invite& invite, const std::function<bool(const std::string&)>& is_known) {
  for (auto* names : {&invite.attendees, &invite.dropped}) std::erase_if(*names, std::not_fn(is_known));
}

}  // namespace almanac
