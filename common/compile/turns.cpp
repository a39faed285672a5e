#include "common/compile/turns.hpp"

#include <set>

#include "common/problem/rules/pools.hpp"
#include "common/problem/rules/rules_of.hpp"
#include "common/support/lists.hpp"
#include "common/time/cycle.hpp"

namespace almanac {
namespace {

// Long enough for a monthly meeting to go round a small pool, and short enough for a newcomer to catch up soon.
constexpr Seconds kRemembered = 91 * kDay;
// A larger lead over the others would outweigh any preference, and could gain nothing more.
constexpr Seconds kMostLeadForEachWeek = 4 * kHour;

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

// Whether a member could come to an occurrence: at its standing time if that is known, and else at any.
bool could_come(const Problem& problem, const Problem::Meeting& meeting, const Attendee& member) {
  const std::optional<StandingTime> time =
      meeting.series->standing ? meeting.series->standing : meeting.previous_standing;
  if (!time) return !rules_of(problem, member.person).open_offers(member.offers, meeting.length).empty();
  const Cycle cycle(problem.calendar, meeting.series->repeat);
  return open_value(problem, meeting, member, cycle.slot_in(*meeting.series->period, cycle.position_of(*time))) > 0;
}

// The positions of those whose turn it is. `last_turns` has the period of each member's, by name.
std::vector<std::size_t> next_in_turn(const Instance& instance, const Problem& problem, MeetingId id,
                                      std::map<std::string, Day>& last_turns) {
  const Problem::Meeting& meeting = problem.meetings[id];
  std::vector<Applicant> applicants;
  for (std::size_t party = 0; party < meeting.attendees.size(); ++party) {
    const Attendee& member = meeting.attendees[party];
    if (member.pools != 0 && could_come(problem, meeting, member))
      applicants.push_back({-Utility{last_turns[instance.people[member.person].id]}, party, member.pools});
  }
  return fill_pools(meeting.seats, applicants) ? parties_among(applicants) : std::vector<std::size_t>();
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

void give_turns(const Instance& instance, Problem& problem) {
  if (!is_in(true, instance.meetings, &Meeting::takes_turns)) return;
  for (const auto& [series, occurrences] : occurrences_by_series(instance)) {
    const Meeting& first = instance.meetings[occurrences.front()];
    if (!first.takes_turns) continue;
    std::map<std::string, Day> last_turns;
    for (const Invite& invite : instance.sent()) {
      if (invite.uid != first.uid || invite.cancelled || !instance.plan.is_past(invite.time.begins, instance.calendar))
        continue;
      for (const std::string& name : invite.chosen)
        last_turns[name] = std::max(last_turns[name], invite_key(invite).second);
    }
    for (const MeetingId id : occurrences) {
      Problem::Meeting& meeting = problem.meetings[id];
      if (meeting.begun || meeting.held) continue;
      meeting.bonuses.takes_turns = true;
      if (!meeting.bonuses.previous) meeting.bonuses.previous_chosen = next_in_turn(instance, problem, id, last_turns);
      for (const std::size_t party : meeting.bonuses.previous_chosen)
        last_turns[instance.people[meeting.attendees[party].person].id] = *meeting.series->period;
    }
  }
}

}  // namespace almanac
