#pragma once

// A meeting `with_chosen_of` others must have whoever is chosen for those. That is said with two pools, which come
// after its own:
//
// - The last has no seats. It holds all who could be chosen for the other meetings, and so makes them parties.
// - The one before it has a seat for each of its members, who are those that really are chosen.
//
// So no strategy and no checker has a rule for it, and a new choice changes no attendee's position. Until the choice is
// known, the pool has all who could be chosen, and as many seats as are likely. The meeting then only keeps time free.
//
// `whole` is a Problem or an Instance.

#include <algorithm>
#include <vector>

#include "common/problem/problem.hpp"
#include "common/support/lists.hpp"

namespace almanac {

constexpr std::size_t kPoolsForTheChosen = 2;

bool follows_choices(const auto& whole) {
  return std::ranges::any_of(whole.meetings, [](const auto& meeting) { return !meeting.with_chosen_of.empty(); });
}

std::size_t pool_of_the_chosen(const auto& meeting) { return meeting.seats.size() - kPoolsForTheChosen; }

// Those who must attend that meeting because they are chosen for others, unless it requires them anyway. Ascending.
std::vector<PersonId> chosen_elsewhere(const auto& whole, MeetingId id, const Placements& placements) {
  const auto& meeting = whole.meetings[id];
  std::vector<PersonId> chosen = meeting.with_chosen_of.earlier;
  for (const MeetingId source : meeting.with_chosen_of.meetings) {
    for (const Attendee& member : whole.meetings[source].attendees) {
      if (member.pools != 0 && placements[source].includes(member.person)) chosen.push_back(member.person);
    }
  }
  std::vector<PersonId> found;
  for (const Attendee& attendee : chosen.empty() ? std::span<const Attendee>() : meeting.attendees) {
    if (attendee.pools != 0 && is_in(attendee.person, chosen)) found.push_back(attendee.person);
  }
  std::ranges::sort(found);
  return found;
}

// Makes those members the ones whom the meeting must have.
void seat_people(auto& meeting, const std::vector<PersonId>& people) {
  const auto pool = static_cast<PoolSet>(1U << pool_of_the_chosen(meeting));
  int& seats = meeting.seats[pool_of_the_chosen(meeting)] = 0;
  for (Attendee& attendee : meeting.attendees) {
    const bool is_chosen = attendee.pools != 0 && is_in(attendee.person, people);
    attendee.pools = is_chosen ? attendee.pools | pool : attendee.pools & ~pool;
    seats += is_chosen ? 1 : 0;
  }
}

// Gives each such meeting the people whom those placements choose.
void seat_the_chosen(auto& whole, const Placements& placements) {
  for (const MeetingId id : whole.meetings.ids()) {
    if (!whole.meetings[id].with_chosen_of.empty())
      seat_people(whole.meetings[id], chosen_elsewhere(whole, id, placements));
  }
}

}  // namespace almanac
