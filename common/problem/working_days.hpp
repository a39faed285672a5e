#pragma once

#include <span>

#include <utility>
#include "common/problem/travel.hpp"
#include "common/problem/utility.hpp"
#include "common/time/calendar.hpp"

namespace almanac {

constexpr double kMostDayCost = 100'000;

// A person's wishes for a workday, as what each shortcoming costs. A slot is "taken" if it is busy or booked, and a day
// with nothing taken costs 0.
struct Comfort {
  struct Stretch {
    Slot slots = 0;
    Utility cost = 0;
    bool operator==(const Stretch&) const = default;
  };

  Utility load = 0;                      // Times the square of the number of taken slots.
  Stretch run;                           // For each taken slot beyond the first `slots` of an unbroken run.
  Stretch focus;                         // For each free slot in a free stretch shorter than `slots`.
  Stretch lunch;                         // For each window without a free stretch of `slots`.
  std::vector<SlotRange> lunch_windows;  // Ascending. Those that begin within a workday count, and end within it.
  Utility wait = 0;                      // For each free slot between the first and the last taken one.
  Utility visit = 0;                     // Once.
  Utility chosen = 0;      // Times the square of all the slots, on any day, for which they are chosen from a pool.
  Slot chosen_before = 0;  // Slots of meetings that have been held. They count into that square, but cost nothing now.

  // What it adds to be chosen for `length` more slots.
  Utility cost_of_choosing(Slot so_far, Slot length) const {
    return cost_of_chosen(so_far + length) - cost_of_chosen(so_far);
  }
  Utility cost_of_chosen(Slot slots) const {
    return to_utility(std::min(to_real(chosen) * slots * (slots + 2 * chosen_before), kMostDayCost));
  }
  // Whether there is a wish for single days.
  bool any() const { return load + run.cost + focus.cost + lunch.cost + wait + visit > 0; }
  bool operator==(const Comfort&) const = default;
};

// Those of some ascending ranges, of which no two overlap, that share a slot with `range`.
inline std::span<const SlotRange> ranges_touching(std::span<const SlotRange> ranges, const SlotRange& range) {
  return {std::ranges::upper_bound(ranges, range.first, {}, &SlotRange::end),
          std::ranges::lower_bound(ranges, range.end, {}, &SlotRange::first)};
}

// A person's rules and wishes for their days. In a negotiation only their own agent has them. A room has only `buffer`
// and `begun`.
struct WorkingDays {
  std::vector<SlotRange> workdays;  // Ascending, and no two overlap.
  std::optional<Slot> max_per_day;  // No booking may take a workday above this many taken slots.
  Slot buffer = 0;                  // The least gap between a booking and anything else.
  // Their meetings that have begun. These stay even if the calendar has since filled up around them.
  std::vector<SlotRange> begun;
  Comfort comfort;
  std::optional<Slot> max_run;  // No booking may be part of a longer unbroken run of taken slots in a workday.
  // No booking may take the workdays of one of the `weeks` together above this many taken slots.
  std::optional<Slot> max_per_week;
  std::vector<SlotRange> weeks;  // Ascending, and no two overlap.
  Slot week_so_far = 0;          // Slots of the first week that were taken before the calendar begins.
  // Pairs of meetings for which they may not both be chosen, at whatever times. Ascending, each with its lower one
  // first.
  std::vector<std::pair<Panel, Panel>> exclusions;

  bool has_wishes() const { return !workdays.empty() && comfort.any(); }
  // Whether they limit a day, a week or a run.
  bool has_limit() const { return !workdays.empty() && (max_per_day || max_per_week || max_run); }

  // The workdays that share a slot with the range.
  std::span<const SlotRange> touched_by(const SlotRange& range) const { return ranges_touching(workdays, range); }
  // Likewise the weeks, if they have a limit.
  std::span<const SlotRange> weeks_touched_by(const SlotRange& range) const {
    return max_per_week ? ranges_touching(weeks, range) : std::span<const SlotRange>();
  }
  // No booking of that length can add more to a day's cost, nor take more off it.
  double most_at_stake(const SlotRange& day, Slot length) const;

  // What is wrong with them, and the cure, if anything is.
  std::optional<std::string> fault(const Calendar& calendar) const;

  bool operator==(const WorkingDays&) const = default;
};

constexpr std::size_t kMostLunchesADay = 32;

// Whether a peer's figure for discomfort is small enough for sums of such figures not to overflow.
inline bool is_believable_cost(Utility cost) {
  constexpr Utility kMost = Utility{1} << 53U;
  return cost > -kMost && cost < kMost;
}

// Whether that start is on or near one of their working days, so that it is their hours which close it, and no day off.
inline bool works_around(const WorkingDays& days, Slot start, const Calendar& calendar) {
  const Slot near = calendar.slots_per_day / 3;
  return !days.touched_by({start - near, start + near}).empty();
}

}  // namespace almanac
