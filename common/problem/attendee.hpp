#pragma once

#include <optional>
#include <span>
#include <vector>

#include "common/problem/utility.hpp"
#include "common/support/ids.hpp"
#include "common/time/calendar.hpp"

namespace almanac {

// How much one attendee likes one start.
struct Offer {
  Slot start = 0;
  Preference value = 0;

  bool operator==(const Offer&) const = default;
};

// The value offered for `start`, or 0.
Preference value_at(std::span<const Offer> offers, Slot start);

// A bit for each of a meeting's pools. A pool is a list of people of whom a number must come.
using PoolSet = std::uint8_t;

struct Attendee {
  PersonId person;
  bool optional = false;
  std::vector<Offer> offers;  // By start. Busy time is not yet taken out.

  PoolSet pools = 0;  // Those that they may be chosen from. Such a person is `optional` too: they come only if chosen.

  bool essential = false;  // No quorum lets the meeting go ahead without them.
  // A decline, or hours for a single date, closes starts to them. So a start that they lack may be within their usual
  // hours.
  bool has_exceptions = false;
  // A start within the notice, at which they were not sent the meeting. It is for when the meeting would otherwise be
  // lost.
  std::optional<Slot> unwarned_at;

  // Whether they are welcome, but fill no seat.
  bool is_guest() const { return optional && pools == 0; }
  bool operator==(const Attendee&) const = default;
};

}  // namespace almanac
