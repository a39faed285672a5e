#include "common/compile/turns.hpp"

#include <set>

#include "common/support/lists.hpp"

namespace almanac {
namespace {

// Long enough for a monthly meeting to go round a small pool, and short enough for a newcomer to catch up soon.
constexpr Seconds kRemembered = 91 * kDay;
// A larger lead over the others would outweigh any preference, and could gain nothing more.
constexpr Seconds kMostLeadForEachWeek = 4 * kHour;

std::vector<PersonId> members_of(const Meeting& meeting) {
  std::vector<PersonId> members;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.pools != 0) members.push_back(attendee.person);
  }
  return members;
}

// By name, in seconds.
std::map<std::string, Seconds> time_chosen_lately(const Instance& instance) {
  std::map<std::string, const Meeting*> rows;
  for (const Meeting& meeting : instance.meetings) rows[meeting.uid] = &meeting;
  std::map<std::string, Seconds> times;
  for (const Invite& invite : instance.previous->invites) {
    if (invite.cancelled || !instance.plan.is_past(invite.time.begins, instance.calendar) ||
        invite.time.begins < instance.calendar.utc(0) - kRemembered)
      continue;
    std::set<std::string> chosen(invite.chosen.begin(), invite.chosen.end());
    // An invite of an earlier release does not say who was chosen, but its row may.
    if (chosen.empty() && rows.contains(invite.uid)) {
      for (const PersonId member : members_of(*rows[invite.uid])) {
        const std::string& name = instance.people[member].id;
        if (is_in(name, invite.attendees)) chosen.insert(name);
      }
    }
    for (const std::string& name : chosen) times[name] += invite.time.ends - invite.time.begins;
  }
  return times;
}

// The groups of people who share a pool, directly or through others.
std::map<PersonId, std::set<PersonId>> circles_of(const Instance& instance) {
  std::map<PersonId, PersonId> leaders;
  const auto leader_of = [&](PersonId person) {
    leaders.try_emplace(person, person);
    while (leaders[person] != person) person = leaders[person] = leaders[leaders[person]];
    return person;
  };
  for (const Meeting& meeting : instance.meetings) {
    const std::vector<PersonId> members = members_of(meeting);
    for (const PersonId member : members) leaders[leader_of(member)] = leader_of(members.front());
  }
  std::map<PersonId, std::set<PersonId>> circles;
  for (const auto& entry : leaders) circles[leader_of(entry.first)].insert(entry.first);
  return circles;
}

}  // namespace

// Only a lead over the others of one's circle counts. What all have had alike would change no choice.
void count_past_turns(Instance& instance) {
  std::map<std::string, Seconds> times =
      instance.previous ? time_chosen_lately(instance) : std::map<std::string, Seconds>();
  if (times.empty()) return;
  const auto time_of = [&](PersonId person) { return times[instance.people[person].id]; };
  const Seconds slot = instance.calendar.duration(1);
  const Seconds most_lead = kMostLeadForEachWeek * ((instance.calendar.days + 6) / 7);
  for (const auto& [leader, circle] : circles_of(instance)) {
    const auto [least, most] = std::ranges::minmax(circle, {}, time_of);
    const Seconds level = std::max(time_of(least), time_of(most) - most_lead);
    for (const PersonId person : circle)
      instance.people[person].days.comfort.chosen_before =
          static_cast<Slot>((std::max<Seconds>(0, time_of(person) - level) + slot - 1) / slot);
  }
}

}  // namespace almanac
