#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/model/previous.hpp"
#include "common/record/calendar_contents.hpp"

namespace almanac {

// Someone has moved or deleted their own copy of a meeting, or of one occurrence.
struct CopyEdit {
  Invite* invite = nullptr;
  std::optional<Interval> moved_to;
};

// Compares a calendar with the `invites` that its owner was sent. What is past counts only if it was moved to a time to
// come.
//
// - In a calendar that almanac writes, a copy differs if it is not as it was written. A delivery that is still owed is
// no edit.
// - Any other calendar may lag. There a missing copy proves nothing, and a moved one only if it is of the latest
// sequence.
std::vector<CopyEdit> find_copy_edits(const std::string& owner, std::span<Invite* const> invites,
                                      const CalendarContents& contents, Seconds now);

// Whether over half of the events that almanac wrote are gone at once, and at least three. People do not decline like
// that.
bool has_lost_most_events(const CalendarContents& contents, Seconds now);

}  // namespace almanac
