#pragma once

#include <functional>

#include "common/replan/merge.hpp"
#include "common/replan/settled_series.hpp"
#include "common/replan/subproblem.hpp"

namespace almanac {

using Meetings = std::set<MeetingId>;

// What a strategy has made of a subproblem, in the subproblem's terms.
struct Negotiated {
  Placements places;
  bool cut_short = false;
};

// Negotiates some open meetings. It gives std::nullopt once the time is up.
using Negotiation = std::function<std::optional<Negotiated>(const Subproblem&)>;

// The schedule that the steps of a re-plan work on, and their way to have some of its meetings negotiated. It begins
// without places. The problem and the negotiation must outlive it.
class WorkingSchedule {
 public:
  using Steering = std::function<void(MeetingId, Problem::Meeting&)>;  // Changes a meeting for one negotiation.

  WorkingSchedule(const Problem& problem, const Negotiation& negotiate)
      : bookings(problem), series(problem), negotiate_(negotiate) {}

  bool lacks_a_place(MeetingId id) const { return !bookings[id].start && series.is_due(id); }
  // Whether its previous place is still the right one for it, as far as its series goes.
  bool may_go_back(MeetingId id) const { return bookings.problem().meetings[id].begun || series.is_as_before(id); }
  bool is_time_up() const { return is_time_up_; }
  // Where it was sent for or else its standing time, if it has either.
  std::optional<Slot> home_of(MeetingId id) const;
  SlotRange reach_of(MeetingId id) const { return series.reach_of(id, bookings.placements()); }
  // Whether it may have that start, as far as the spacing of its series goes.
  bool is_within_reach(MeetingId id, Slot start) const;

  // Takes out the meetings that cannot have a place, since one that they follow has none and is not among them.
  Meetings without_waiting_followers(Meetings open, const Bookings& fixed) const;
  // Negotiates the wanted meetings around the other `fixed` ones, and books nothing. `in_passes` are the occurrences of
  // the open series, whose new standing times hold at once.
  std::optional<Proposal> propose(const Meetings& wanted, Bookings fixed, const Meetings& in_passes = {},
                                  const Steering& steer = {});

  // Books what a negotiation of those meetings around all others gives. No agent is started for one without a free
  // start.
  void place_in_free_time(Meetings open, const Meetings& in_passes = {});

  Bookings bookings;
  SettledSeries series;
  bool keeps_notice = true;  // Whether `propose` closes each start to those who have had no notice of it.

 private:
  const Negotiation& negotiate_;
  bool is_time_up_ = false;
};

// For a `Steering`: closes a meeting's starts to all its attendees, but for those of which `is_kept` holds.
void keep_starts(Problem::Meeting& meeting, const std::function<bool(Slot)>& is_kept);
// Likewise: makes a required attendee a guest, whose coming outweighs the preferences of all the others.
void make_keen_guest(Attendee& attendee, const Problem::Meeting& meeting);

// The meetings that have a place before, and none after.
std::vector<MeetingId> losers(const Placements& before, const Bookings& after);

}  // namespace almanac
