#pragma once

#include <vector>

#include "common/model/meeting_description.hpp"
#include "common/team/habits.hpp"

namespace almanac {

// What a person likes without having said so, as a factor of at most 1 on each preference. docs/plans.md lists the
// factors.
//
// Invariant: all factors together leave an ordinary hour above an avoided one, and a preferred hour above an ordinary
// one.
class DefaultLikings {
 public:
  // `is_stated` marks the slots that the person prefers or avoids. The edges of the day and of the week are not held
  // against those.
  DefaultLikings(const Habits& habits, const Calendar& calendar, const std::vector<bool>& is_stated);

  double factor_for(const MeetingDescription& meeting, Slot start) const;

 private:
  // For each slot, how many of the slots before it lie in such a stretch.
  struct Edges {
    int day_begins = 0;
    int day_ends = 0;
    int week_ends = 0;
  };

  struct Start {
    double lateness = 0;  // From 0 where their day begins to 1 where it ends.
    bool is_odd = false;  // It is neither on the hour nor on the half hour.
  };

  std::vector<Edges> edges_;  // Empty for someone who has no such likings.
  std::vector<Start> starts_;
};

}  // namespace almanac
