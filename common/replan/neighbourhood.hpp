#pragma once

#include "common/replan/bookings.hpp"

namespace almanac {

// They bound the work for one meeting, however large the team is.
constexpr std::size_t kMostDirectRivals = 100;
constexpr std::size_t kMostRivalsInAll = 300;

// Who may make way for whom. A meeting that has begun never does, nor one with `moves: never` that is where it was
// sent. Any other that is where it was sent yields only to a pin, or to a priority that is at least its own.
bool yields_to(const Bookings& bookings, MeetingId holder, MeetingId claimant);

// The meetings that stand in the way of one without a place, and that would yield to it. The bookings must outlive it,
// and stay as they are.
class Neighbourhood {
 public:
  enum class Width : std::uint8_t {
    easiest,  // Those in the way of the few starts that can be cleared by the fewest moves, all to free starts.
    direct,   // Those in the way of any start.
    wide,     // Those, and the ones in their way.
  };

  explicit Neighbourhood(const Bookings& bookings) : bookings_(bookings) {}

  // One start that could be had if its rivals went.
  struct Opening {
    Slot start = 0;
    std::set<MeetingId> rivals;
  };
  // Those with the fewest rivals first, and then the best.
  const std::vector<Opening>& openings_of(MeetingId id);

  // Nothing if no start could be cleared at that width. It may be empty, if a start is free.
  std::optional<std::set<MeetingId>> around(MeetingId id, Width width);

  // The rivals of one opening, and the meetings in their way.
  std::set<MeetingId> around(const Opening& opening) { return with_their_rivals(opening.rivals); }

 private:
  std::set<MeetingId> with_their_rivals(const std::set<MeetingId>& rivals);
  std::optional<std::set<MeetingId>> rivals_at(MeetingId id, const Candidate& candidate) const;
  bool can_step_aside(MeetingId rival, const Span& span);

  const Bookings& bookings_;
  std::map<MeetingId, std::vector<Opening>> openings_;
};

}  // namespace almanac
