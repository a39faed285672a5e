#pragma once

#include <map>

#include "common/problem/utility.hpp"
#include "common/support/lists.hpp"
#include "common/time/calendar.hpp"

namespace almanac {

constexpr int kNoRoom = -1;
// Of one meeting, and of all together, with all that pins and re-planning add.
constexpr Utility kMostBonus = Utility{1} << 53U;
constexpr Utility kMostBonusInAll = Utility{1} << 62U;
constexpr Utility kMovesWorthAPlace = 8;  // In a re-plan.

// What a meeting's place is worth beyond its attendees' preferences: this is how priorities, pins, series and
// re-planning steer every strategy. Strategies add the bonus to the utility; welfare leaves it out.
struct Bonuses {
  std::optional<Slot> previous;              // Its start in the previous schedule.
  int previous_room = kNoRoom;               // Its room there, as a position among its parties.
  Utility for_staying = 0;                   // Earned at the previous start.
  Utility for_a_place = 0;                   // Earned at any start.
  Utility stated = 0;                        // The part that counts in the schedule's score: the meeting's own bonus.
  std::vector<std::size_t> previous_chosen;  // Who was chosen there, as positions among its parties.

  // For a meeting that cannot keep `previous`: earned in full right after that, and half of it two days later.
  // An eighth of it is also earned for keeping its room.
  Utility for_nearness = 0;
  Slot slots_per_day = 1;

  // For an occurrence that cannot keep `previous`: the start at its series' standing time, and else the week of that.
  std::optional<Slot> standing;
  SlotRange standing_week;
  // For a series that is being given its standing time: what its exceptions would cost at each start.
  std::map<Slot, Utility> forfeits;
  // For an occurrence: `previous_chosen` are those whose turn it is, and not its series' usual people.
  bool takes_turns = false;

  // What choosing that party takes off the bonus. A change of all who are chosen counts as a quarter of a move.
  Utility cost_of_newcomer(std::size_t party) const {
    const bool is_new = !previous_chosen.empty() && !is_in(party, previous_chosen);
    return is_new ? for_staying / 4 / std::ssize(previous_chosen) : 0;
  }
  // A change of room counts as a quarter of a move.
  Utility at(Slot start, int room) const {
    const auto forfeit = forfeits.find(start);
    const Utility plain = for_a_place - (forfeit == forfeits.end() ? 0 : forfeit->second);
    if (start == previous) return plain + for_staying - (room == previous_room ? 0 : for_staying / 4);
    if (start == standing) return plain + for_staying / 2;
    return plain + nearness_of(start) + (room == previous_room && room != kNoRoom ? for_nearness / 8 : 0) +
           (start >= standing_week.first && start < standing_week.end ? for_staying / 8 : 0);
  }

  // People have prepared for the old time, so an earlier start counts as further away than a later one.
  Utility nearness_of(Slot start) const {
    constexpr Utility kEarlierIsFurther = 3;
    if (!previous || for_nearness == 0) return 0;
    const Utility distance = start > previous ? start - *previous : kEarlierIsFurther * (*previous - start);
    const Utility half_way = 2 * Utility{slots_per_day};
    return for_nearness / (half_way + distance) * half_way;
  }
  bool operator==(const Bonuses&) const = default;
};

}  // namespace almanac
