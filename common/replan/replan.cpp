#include "common/replan/replan.hpp"

#include "common/replan/chances.hpp"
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
    keep_valid_places();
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
    work_.bookings.remove_lone_followers();
    put_back();
    if (problem_.tidies) tidy(work_);
    while (let_in_the_left_out()) {
    }
    seat_willing_guests();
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

  void keep_valid_places() {
    const std::vector<MeetingId> ids = in_order_of_claim(problem_);
    for (const MeetingId id : ids) {
      if (work_.may_go_back(id) || !problem_.meetings[id].previous_standing)
        work_.bookings.try_place(id, problem_.previous[id]);
    }
    for (const MeetingId id : ids) work_.bookings.seat_guests(id, problem_.previous[id]);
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

  // Around all that has a place. No agent is started for a meeting that has no free start.
  void place_in_free_time(Meetings open, const Meetings& in_passes = {}) {
    std::erase_if(open, [&](MeetingId id) { return free_starts(work_.bookings, id).empty(); });
    open.insert(in_passes.begin(), in_passes.end());
    if (const std::optional<Proposal> proposal =
            open.empty() ? std::nullopt : work_.propose(open, work_.bookings, in_passes))
      work_.bookings = merged(work_.bookings, *proposal);
  }

  // Returns the meetings that may push others aside, if they still lack a place.
  Meetings place_the_open(Meetings open) {
    std::erase_if(open, [&](MeetingId id) { return candidates_of(problem_, problem_.meetings[id]).empty(); });
    // A series can tell whether its standing time still serves only once a newly pinned one has taken its own.
    Meetings pinned_series = open;
    std::erase_if(pinned_series, [&](MeetingId id) {
      return !problem_.meetings[id].series || !problem_.meetings[id].has_a_pins_claim();
    });
    place_in_free_time(pinned_series);
    std::erase_if(open, [&](MeetingId id) { return work_.bookings[id].start.has_value(); });
    const Meetings in_passes = work_.series.open_series_of(open, work_.bookings);
    place_in_free_time(open, in_passes);
    for (const MeetingId id : in_passes) {
      if (!problem_.meetings[id].was_left_out) open.insert(id);
    }
    return open;
  }

  // What a meeting made way for may itself have gone elsewhere since.
  void put_back() {
    for (bool has_changed = true; std::exchange(has_changed, false);) {
      for (const MeetingId id : problem_.meetings.ids()) {
        const Placement& sent = problem_.previous[id];
        if (!sent.start || !work_.may_go_back(id) || is_same_place(problem_.meetings[id], work_.bookings[id], sent) ||
            work_.bookings.orders().awaited_by(id, work_.bookings.placements()))
          continue;
        const Placement present = work_.bookings.remove(id);
        const bool is_back = work_.bookings.try_place(id, sent);
        if (!is_back) work_.bookings.try_place(id, present);
        work_.bookings.seat_guests(id, is_back ? sent : present);
        has_changed = has_changed || is_back;
      }
    }
  }

  // Returns whether one got a place, which may give those that follow it a chance.
  bool let_in_the_left_out() {
    Meetings open;
    for (const MeetingId id : problem_.meetings.ids()) {
      if (!work_.lacks_a_place(id) || !has_new_chances(id)) continue;
      passed_over_[id] = digest_of_chances(work_.bookings, id);
      open.insert(id);
    }
    place_in_free_time(open);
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

std::vector<MeetingId> in_order_of_claim(const Problem& problem) {
  std::vector<MeetingId> ids;
  for (const MeetingId id : problem.meetings.ids()) ids.push_back(id);
  std::ranges::stable_sort(ids, std::greater{}, [&](MeetingId id) {
    const Problem::Meeting& meeting = problem.meetings[id];
    return std::tuple(meeting.begun, meeting.moves == Moves::never, meeting.pinned.has_value(), meeting.rank,
                      !meeting.is_edited);
  });
  return ids;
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
