#pragma once

#include <algorithm>

#include "common/problem/attendee.hpp"
#include "common/problem/solution.hpp"

namespace almanac {

// How many of those whom a meeting needs are enough for it to go ahead. People chosen from pools count, and guests do
// not.
//
// A time is still chosen for everyone, so no strategy sees a quorum. Only common/replan/going_ahead.hpp acts on it.
struct Quorum {
  static constexpr int kLargestIntimateMeeting = 3;  // Up to this size, `most` means all.

  int out_of(int headcount) const {
    if (may_miss > 0) return std::max(0, headcount - may_miss);
    if (is_most) return headcount > kLargestIntimateMeeting ? headcount / 2 + 1 : headcount;
    return count > 0 ? std::min(count, headcount) : headcount;
  }

  bool operator==(const Quorum&) const = default;

  int count = 0;  // 0 for all, or for most.
  bool is_most = false;
  int may_miss = 0;  // In place of those two on a deployed host, which knows only its own people.
};

// How many of its required attendees may be absent. `meeting` is of a Problem or an Instance, here and below.
int most_absentees(const auto& meeting) {
  if (meeting.quorum == Quorum()) return 0;
  const auto inessential =
      std::ranges::count_if(meeting.attendees, [](const Attendee& one) { return !one.optional && !one.essential; });
  return std::min(static_cast<int>(inessential), meeting.headcount() - meeting.quorum.out_of(meeting.headcount()));
}

// Whether they are required, but may be among those absent. This holds only if `most_absentees` is above 0.
inline bool is_dispensable(const Attendee& attendee) { return !attendee.optional && !attendee.essential; }

// Whether the meeting goes ahead if just those of its required attendees come for whom `can_come` holds.
bool has_quorum(const auto& meeting, const auto& can_come) {
  int may_miss = most_absentees(meeting);
  return std::ranges::all_of(meeting.attendees, [&](const Attendee& one) {
    return one.optional || can_come(one) || (is_dispensable(one) && may_miss-- > 0);
  });
}

// Whether it takes place without one of its required attendees.
bool lacks_someone(const auto& meeting, const Placement& place) {
  return place.start && std::ranges::any_of(meeting.attendees, [&](const Attendee& one) {
           return !one.optional && !place.includes(one.person);
         });
}

// Where a meeting is negotiated for a quorum, its dispensable attendees take part as guests, with this in place of each
// preference. One more of them coming then outweighs all their likes.
inline Preference keen_preference(Preference value, std::size_t attendees) {
  return kFullPreference - static_cast<Preference>((kFullPreference - value) / (attendees + 1));
}

}  // namespace almanac
