#include "common/replan/replan.hpp"

#include "common/replan/chances.hpp"
#include "common/replan/going_ahead.hpp"
#include "common/replan/keeping.hpp"
#include "common/replan/merge.hpp"
#include "common/replan/neighbourhood.hpp"
#include "common/replan/tidying.hpp"
#include "common/replan/widening.hpp"

namespace almanac {
namespace {

class Replanner {
 public:
  Replanner(const Problem& problem, const Negotiation& negotiate) : problem_(problem), work_(problem, negotiate) {
    for (const Problem::Meeting& meeting : problem.meetings) passed_over_.push_back(meeting.passed_over);
  }

  // Returns the open meetings.
  Meetings begin() {
    keep_valid_places(work_);
    make_way_for_pinned_series();
    Meetings open;
    for (const MeetingId id : problem_.meetings.ids()) {
      const Problem::Meeting& meeting = problem_.meetings[id];
      if (work_.lacks_a_place(id) &&
          (!meeting.was_left_out || !work_.series.is_as_before(id) || (meeting.is_a_must && has_new_chances(id))))
        open.insert(id);
    }
    return open;
  }

  void go_on(const Meetings& open, Reach reach) {
    const Meetings claimants = place_the_open(open);
    if (reach == Reach::all_steps) make_way_for(claimants, work_);
    put_back(work_);
    if (reach == Reach::all_steps) take_last_resorts(claimants);
    keep_occurrences_apart();
    work_.bookings.remove_lone_followers();
    put_back(work_);
    let_absentees_back(work_.bookings);
    if (problem_.tidies) tidy(work_);
    while (let_in_the_left_out()) {
    }
    seat_willing_guests();
  }

  // In place of `begin`, for `mend`. Returns whether there is anything to mend.
  bool begin_from(const Placements& negotiated) {
    work_.bookings = Bookings::of(problem_, negotiated);
    bool has_work = false;
    for (const MeetingId id : problem_.meetings.ids()) {
      if (negotiated[id].standing != work_.series.standing_of(id)) work_.series.settle(id, negotiated[id].standing);
    }
    for (const MeetingId id : problem_.meetings.ids()) {
      has_work = has_work || is_out_of_reach(id) || has_left_home_for_an_absentee(id) ||
                 (work_.lacks_a_place(id) && !fullest_starts(work_.bookings, id, work_.reach_of(id)).empty());
    }
    return has_work;
  }

  void mend() {
    Meetings all;
    for (const MeetingId id : problem_.meetings.ids()) all.insert(id);
    bring_home(all);
    keep_occurrences_apart();
    suit_the_most(all, work_);
    work_.bookings.remove_lone_followers();
    while (let_in_the_left_out()) {
    }
    let_absentees_back(work_.bookings);
  }

  Placements placements() const {
    Placements placements = work_.bookings.placements();
    for (const MeetingId id : placements.ids()) {
      placements[id].standing = work_.series.standing_of(id);
      placements[id].is_due = placements[id].start || work_.series.is_due(id);
    }
    return placements;
  }

 private:
  bool has_new_chances(MeetingId id) const {
    const std::string chances = digest_of_chances(work_.bookings, id);
    return !chances.empty() && chances != passed_over_[id];
  }

  // A series that is pinned anew takes its time from those that yield. They have then lost their places.
  void make_way_for_pinned_series() {
    for (const MeetingId id : problem_.meetings.ids()) {
      const std::optional<Slot> start = work_.series.standing_start(id);
      if (!start || !problem_.meetings[id].series->standing || work_.series.is_as_before(id) ||
          work_.bookings[id].start)
        continue;
      Neighbourhood neighbourhood(work_.bookings);
      const auto& openings = neighbourhood.openings_of(id);
      const auto opening = std::ranges::find(openings, *start, &Neighbourhood::Opening::start);
      for (const MeetingId rival : opening == openings.end() ? Meetings() : opening->rivals) {
        if (!problem_.meetings[rival].pinned) work_.bookings.remove(rival);
      }
    }
  }

  bool is_out_of_reach(MeetingId id) const {
    return work_.bookings[id].start && !work_.is_within_reach(id, *work_.bookings[id].start);
  }

  // Whether it could go ahead where it was sent for or at its standing time, and only someone's absence keeps it from
  // there.
  bool has_left_home_for_an_absentee(MeetingId id) const {
    const std::optional<Slot> home =
        most_absentees(problem_.meetings[id]) > 0 && work_.series.is_due(id) ? work_.home_of(id) : std::nullopt;
    if (!home || work_.bookings[id].start == home) return false;
    const auto is_unable = [&](const Attendee& one) {
      const Obstacles obstacles = work_.bookings.agendas().obstacles(id, one, *home);
      return !one.optional && (problem_.meetings[id].series ? !obstacles.none() : obstacles.closed());
    };
    return absentees_at(work_.bookings, id, *home) > 0 &&
           std::ranges::any_of(problem_.meetings[id].attendees, is_unable);
  }

  // Undoes the moves that a negotiation for everyone has made for absentees, and the moves of the occurrences in order
  // with those.
  void bring_home(const Meetings& negotiated) {
    std::vector<MeetingId> next;
    std::ranges::copy_if(negotiated, std::back_inserter(next),
                         [&](MeetingId id) { return has_left_home_for_an_absentee(id); });
    std::map<MeetingId, Placement> places;
    Meetings open;
    while (!next.empty()) {
      const MeetingId id = next.back();
      next.pop_back();
      if (!open.insert(id).second) continue;
      places[id] = work_.bookings.remove(id);
      for (const OrderId order : work_.bookings.orders().of(id)) {
        const MeetingId other = problem_.orders[order].other_than(id);
        if (negotiated.contains(other) && problem_.meetings[other].series && work_.series.is_due(other) &&
            work_.bookings[other].start != work_.home_of(other))
          next.push_back(other);
      }
    }
    place_at_home_or_in_free_time(open);
    for (const auto& [id, place] : places) {
      if (work_.bookings.try_place(id, place)) work_.bookings.seat_guests(id, place);
    }
  }

  void place_at_home_or_in_free_time(Meetings open) {
    go_ahead_at_home(open, work_);
    std::erase_if(open, [&](MeetingId id) { return work_.bookings[id].start.has_value(); });
    work_.place_in_free_time(open);
  }

  // Occurrences that were negotiated together may have moved towards each other.
  void keep_occurrences_apart() {
    for (const MeetingId id : problem_.meetings.ids()) {
      if (!is_out_of_reach(id)) continue;
      work_.bookings.remove(id);
      work_.place_in_free_time({id});
      suit_the_most({id}, work_);
    }
  }

  void take_last_resorts(Meetings open) {
    suit_the_most(open, work_);
    const auto is_unwarned = [](const Attendee& one) { return one.unwarned_at.has_value(); };
    std::erase_if(open, [&](MeetingId id) {
      return !work_.lacks_a_place(id) || std::ranges::none_of(problem_.meetings[id].attendees, is_unwarned);
    });
    work_.keeps_notice = false;
    work_.place_in_free_time(open);
    work_.keeps_notice = true;
  }

  // Returns the meetings that may push others aside, if they still lack a place.
  Meetings place_the_open(Meetings open) {
    std::erase_if(open, [&](MeetingId id) {
      const Problem::Meeting& meeting = problem_.meetings[id];
      return most_absentees(meeting) == 0 && candidates_of(problem_, meeting).empty();
    });
    // A series can tell whether its standing time still serves only once a newly pinned one has taken its own.
    Meetings pinned_series = open;
    std::erase_if(pinned_series, [&](MeetingId id) {
      return !problem_.meetings[id].series || !problem_.meetings[id].has_a_pins_claim();
    });
    place_at_home_or_in_free_time(pinned_series);
    std::erase_if(open, [&](MeetingId id) { return work_.bookings[id].start.has_value(); });
    const Meetings in_passes = work_.series.open_series_of(open, work_.bookings);
    Meetings settled;
    std::ranges::set_difference(open, in_passes, std::inserter(settled, settled.end()));
    go_ahead_at_home(settled, work_);
    std::erase_if(open, [&](MeetingId id) { return work_.bookings[id].start.has_value(); });
    work_.place_in_free_time(open, in_passes);
    settled.insert(in_passes.begin(), in_passes.end());
    bring_home(settled);
    for (const MeetingId id : in_passes) {
      if (!problem_.meetings[id].was_left_out) open.insert(id);
    }
    return open;
  }

  // Returns whether one got a place, which may give those that follow it a chance.
  bool let_in_the_left_out() {
    Meetings open;
    for (const MeetingId id : problem_.meetings.ids()) {
      if (!work_.lacks_a_place(id) || !has_new_chances(id)) continue;
      passed_over_[id] = digest_of_chances(work_.bookings, id);
      open.insert(id);
    }
    place_at_home_or_in_free_time(open);
    suit_the_most(open, work_);
    keep_occurrences_apart();
    return std::ranges::any_of(open, [&](MeetingId id) { return work_.bookings[id].start.has_value(); });
  }

  // That is up to the guest alone, so it takes no negotiation.
  void seat_willing_guests() {
    for (const MeetingId id : problem_.meetings.ids()) {
      if (!work_.bookings[id].start || !has_new_chances(id)) continue;
      for (std::vector<PersonId> guests; !(guests = willing_guests(work_.bookings, id)).empty();)
        work_.bookings.seat(id, guests.front());
    }
  }

  const Problem& problem_;
  WorkingSchedule work_;
  IdVector<MeetingId, std::string> passed_over_;  // See chances.hpp.
};

}  // namespace

std::optional<Placements> mend(const Problem& problem, const Placements& negotiated, const Negotiation& negotiate) {
  Replanner replanner(problem, negotiate);
  if (!replanner.begin_from(negotiated)) return std::nullopt;
  replanner.mend();
  return replanner.placements();
}

Outset outset_of(const Problem& problem) {
  const Negotiation none;
  Replanner replanner(problem, none);
  Meetings open = replanner.begin();
  return {replanner.placements(), std::move(open)};
}

Placements replan(const Problem& problem, const Negotiation& negotiate, Reach reach) {
  Replanner replanner(problem, negotiate);
  replanner.go_on(replanner.begin(), reach);
  return replanner.placements();
}

}  // namespace almanac
