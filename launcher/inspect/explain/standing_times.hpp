#pragma once

#include "launcher/inspect/explain/alternatives.hpp"

namespace almanac {

// Another standing time for a series, and how its occurrences that are yet to come would fare then.
struct OtherStandingTime {
  // Why it was not chosen, by the first of these that applies.
  enum class Verdict { more_exceptions, fewer_exceptions, as_good, less_liked, dearer_days };

  struct Occurrence {
    MeetingId id;
    Slot start = 0;
  };

  Slot distance = 0;  // From the present standing time.
  Utility worth = 0;  // Of the occurrence that is being explained, or else of the last one.
  // What the free occurrences that have a place would gain in worth, and cost people's days more. Both are left
  // at 0 if it has more exceptions, which settles the matter.
  Utility gain = 0;
  Utility dearer = 0;
  std::vector<Occurrence> free;
  std::vector<Occurrence> blocked;
  Verdict verdict = Verdict::as_good;
};

// All that lie within the attendees' hours: those that they like best first, and of those the nearest. `id` is an
// occurrence that has its standing time.
std::vector<OtherStandingTime> other_standing_times(const Instance& instance, const Placements& placements,
                                                    const Alternatives& alternatives, MeetingId id);

}  // namespace almanac
