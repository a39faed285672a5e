#include "common/replan/replan.hpp"

#include "common/problem/score.hpp"
#include "common/replan/chances.hpp"
#include "common/replan/merge.hpp"
#include "common/replan/neighbourhood.hpp"
#include "common/replan/settled_series.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

using Meetings = std::set<MeetingId>;
using Steering = std::function<void(MeetingId, Problem::Meeting&)>;  // Changes a meeting for one negotiation.

// Beside a normal meeting's preference of 0.3 for each attendee.
constexpr double kLeastTidyingCost = 0.04;
constexpr std::ptrdiff_t kMovesAlwaysAllowed = 4;
// For all claimants of one strength together, since each try may take thousands of rounds.
constexpr int kMostStartsTried = 6;

Bookings without_guests(const Bookings& bookings) {
  Bookings bare(bookings.problem());
  for (const MeetingId id : bookings.placements().ids()) bare.try_place(id, bookings[id]);
  return bare;
}

Bookings without_lone_followers(Bookings bookings) {
  bookings.remove_lone_followers();
  return bookings;
}

class Replanner {
 public:
  Replanner(const Problem& problem, const Negotiation& negotiate)
      : problem_(problem), negotiate_(negotiate), bookings_(problem), series_(problem) {
    for (const Problem::Meeting& meeting : problem.meetings) passed_over_.push_back(meeting.passed_over);
  }

  // Returns the open meetings.
  Meetings begin() {
    keep_valid_places();
    make_way_for_pinned_series();
    Meetings open;
    for (const MeetingId id : problem_.meetings.ids()) {
      const Problem::Meeting& meeting = problem_.meetings[id];
      if (lacks_a_place(id) &&
          (!meeting.was_left_out || !series_.is_as_before(id) || (meeting.is_a_must && has_new_chances(id))))
        open.insert(id);
    }
    return open;
  }

  void go_on(const Meetings& open, Reach reach) {
    const Meetings claimants = place_the_open(open);
    if (reach == Reach::all_steps) make_way_for(claimants);
    bookings_.remove_lone_followers();
    put_back();
    if (problem_.tidies) tidy();
    while (let_in_the_left_out()) {
    }
    seat_willing_guests();
  }

  Placements placements() const {
    Placements placements = bookings_.placements();
    for (const MeetingId id : placements.ids()) {
      placements[id].standing = series_.standing_of(id);
      placements[id].is_due = placements[id].start || series_.is_due(id);
    }
    return placements;
  }

 private:
  bool lacks_a_place(MeetingId id) const { return !bookings_[id].start && series_.is_due(id); }
  bool may_go_back(MeetingId id) const { return problem_.meetings[id].begun || series_.is_as_before(id); }

  bool has_new_chances(MeetingId id) const {
    const std::string chances = digest_of_chances(bookings_, id);
    return !chances.empty() && chances != passed_over_[id];
  }

  void keep_valid_places() {
    const std::vector<MeetingId> ids = in_order_of_claim(problem_);
    for (const MeetingId id : ids) {
      if (may_go_back(id) || !problem_.meetings[id].previous_standing) bookings_.try_place(id, problem_.previous[id]);
    }
    for (const MeetingId id : ids) bookings_.seat_guests(id, problem_.previous[id]);
  }

  // A series that is pinned anew takes its time from those that yield. They have then lost their places.
  void make_way_for_pinned_series() {
    for (const MeetingId id : problem_.meetings.ids()) {
      const std::optional<Slot> start = series_.standing_start(id);
      if (!start || !problem_.meetings[id].series->standing || series_.is_as_before(id) || bookings_[id].start)
        continue;
      Neighbourhood neighbourhood(bookings_);
      const auto& openings = neighbourhood.openings_of(id);
      const auto opening = std::ranges::find(openings, *start, &Neighbourhood::Opening::start);
      for (const MeetingId rival : opening == openings.end() ? Meetings() : opening->rivals) {
        if (!problem_.meetings[rival].pinned) bookings_.remove(rival);
      }
    }
  }

  // Takes out the meetings that cannot have a place, since one that they follow has none and is not among them.
  Meetings without_waiting_followers(Meetings open, const Bookings& fixed) const {
    for (const MeetingId id : fixed.orders().earlier_first()) {
      const auto is_missing = [&](OrderId number) {
        const Order& order = problem_.orders[number];
        return order.later == id && !fixed[order.earlier].start && !open.contains(order.earlier);
      };
      if (!bookings_[id].start && std::ranges::any_of(fixed.orders().of(id), is_missing)) open.erase(id);
    }
    return open;
  }

  // `in_passes` are the occurrences of the open series.
  std::optional<Proposal> propose(const Meetings& wanted, Bookings fixed, const Meetings& in_passes = {},
                                  const Steering& steer = {}) {
    for (const MeetingId id : wanted) fixed.remove(id);
    const Meetings open = without_waiting_followers(wanted, fixed);
    if (open.empty()) return std::nullopt;
    Subproblem part(fixed, open);
    for (const MeetingId own : part.meetings.ids()) {
      Problem::Meeting& meeting = part.problem.meetings[own];
      if (meeting.series && !in_passes.contains(part.meetings[own])) series_.detach(part.meetings[own], meeting);
      if (steer) steer(part.meetings[own], meeting);
    }
    const std::optional<Placements> places = negotiate_(part);
    is_time_up_ = !places;
    if (!places) return std::nullopt;
    Proposal proposal;
    for (const MeetingId own : part.meetings.ids()) {
      const MeetingId id = part.meetings[own];
      const Placement& place = proposal.places[id] = part.in_the_whole((*places)[own]);
      if (in_passes.contains(id) && place.standing != series_.standing_of(id)) series_.settle(id, place.standing);
    }
    for (const MeetingId id : open) {
      if (bookings_[id].start && (!in_passes.contains(id) || may_go_back(id))) proposal.bystanders.insert(id);
    }
    return proposal;
  }

  // Around all that has a place. No agent is started for a meeting that has no free start.
  void place_in_free_time(Meetings open, const Meetings& in_passes = {}) {
    std::erase_if(open, [&](MeetingId id) { return free_starts(bookings_, id).empty(); });
    open.insert(in_passes.begin(), in_passes.end());
    if (const std::optional<Proposal> proposal = open.empty() ? std::nullopt : propose(open, bookings_, in_passes))
      bookings_ = merged(bookings_, *proposal);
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
    std::erase_if(open, [&](MeetingId id) { return bookings_[id].start.has_value(); });
    const Meetings in_passes = series_.open_series_of(open, bookings_);
    place_in_free_time(open, in_passes);
    for (const MeetingId id : in_passes) {
      if (!problem_.meetings[id].was_left_out) open.insert(id);
    }
    return open;
  }

  // The strongest claims first. Each meeting gets one turn, and so does one that loses its place to it.
  void make_way_for(Meetings open) {
    const auto claim_of = [&](MeetingId id) {
      return std::pair(problem_.meetings[id].pinned.has_value(), problem_.meetings[id].rank);
    };
    for (Meetings tried;;) {
      std::erase_if(open, [&](MeetingId id) { return tried.contains(id) || !lacks_a_place(id); });
      if (open.empty()) return;
      const auto strongest = claim_of(std::ranges::max(open, {}, claim_of));
      Meetings claimants = open;
      std::erase_if(claimants, [&](MeetingId id) { return claim_of(id) != strongest; });
      tried.insert(claimants.begin(), claimants.end());
      const Placements before = bookings_.placements();
      widen(claimants);
      std::ranges::for_each(losers(before, bookings_), [&](MeetingId id) { open.insert(id); });
    }
  }

  static std::vector<MeetingId> losers(const Placements& before, const Bookings& after) {
    std::vector<MeetingId> found;
    for (const MeetingId id : before.ids()) {
      if (before[id].start && !after[id].start) found.push_back(id);
    }
    return found;
  }

  // With the meetings that lack a place and are in order with them, since those stand or fall together.
  Meetings with_their_chains(const Meetings& claimants) const {
    Meetings found;
    for (std::vector next(claimants.begin(), claimants.end()); !next.empty();) {
      const MeetingId id = next.back();
      next.pop_back();
      if (!lacks_a_place(id) || !found.insert(id).second) continue;
      for (const OrderId order : bookings_.orders().of(id)) next.push_back(problem_.orders[order].other_than(id));
    }
    return found;
  }

  // The claimants that could get a start, and the meetings to open for them.
  Meetings widened(const Meetings& claimants, const Bookings& bare, Neighbourhood::Width width) const {
    Neighbourhood neighbourhood(bare);
    Meetings open;
    for (const MeetingId id : with_their_chains(claimants)) {
      if (const std::optional<Meetings> rivals = neighbourhood.around(id, width)) {
        open.insert(id);
        open.insert(rivals->begin(), rivals->end());
      }
    }
    open = without_waiting_followers(std::move(open), bare);
    return std::ranges::any_of(claimants, [&](MeetingId id) { return open.contains(id); }) ? open : Meetings();
  }

  // A guest gives way to a meeting that needs them, so here no guest is in the way. Taking another meeting's place for
  // good is the last resort, and only for one whose place is worth more.
  void widen(const Meetings& claimants) {
    using Width = Neighbourhood::Width;
    Meetings tried;
    for (const Width width : {Width::easiest, Width::direct, Width::wide}) {
      const Bookings bare = without_guests(bookings_);
      const Meetings open = widened(claimants, bare, width);
      if (std::exchange(tried, open) != open) judge(propose(open, bare));
    }
    int tries = kMostStartsTried;
    for (const MeetingId id : claimants) clear_one_start(id, tries);
    if (last_resort_ && !is_time_up_) bookings_ = *last_resort_;
    last_resort_.reset();
  }

  // With many starts to choose from, a strategy can wander among them and clear none. So it is given one at a time.
  void clear_one_start(MeetingId id, int& tries) {
    if (tries == 0 || !lacks_a_place(id)) return;
    const Bookings bare = without_guests(bookings_);
    Neighbourhood neighbourhood(bare);
    const std::vector<Neighbourhood::Opening>& openings = neighbourhood.openings_of(id);
    std::set<Slot> starts;
    for (const Neighbourhood::Opening& opening : openings) starts.insert(opening.start);
    if (starts.size() == 1) return;
    for (const Neighbourhood::Opening& opening : openings) {
      if (tries == 0 || !lacks_a_place(id)) return;
      if (starts.erase(opening.start) == 0) continue;
      --tries;
      Meetings open = neighbourhood.around(opening);
      open.merge(with_their_chains({id}));
      judge(propose(open, bare, {}, [&](MeetingId one, Problem::Meeting& meeting) {
        for (Attendee& attendee : one == id ? std::span(meeting.attendees) : std::span<Attendee>())
          std::erase_if(attendee.offers, [&](const Offer& offer) { return offer.start != opening.start; });
      }));
    }
  }

  // Takes a proposal that places a further meeting at no other's cost. One that has a cost may be the last resort.
  void judge(const std::optional<Proposal>& proposal) {
    if (!proposal) return;
    Bookings next = merged(bookings_, *proposal);
    const Bookings before = without_lone_followers(bookings_);
    const Bookings after = without_lone_followers(next);
    Utility most_won = -1;
    for (const MeetingId id : losers(after.placements(), before)) most_won = std::max(most_won, worth_of(id));
    const std::vector<MeetingId> lost = losers(before.placements(), after);
    const auto is_better_than = [&](const Bookings& other) {
      return steered_score_of(problem_, after.placements()) >
             steered_score_of(problem_, without_lone_followers(other).placements());
    };
    if (most_won < 0 ||
        std::ranges::any_of(lost, [&](MeetingId id) { return worth_of(id) >= most_won || is_firm(id); }) ||
        !is_better_than(before))
      return;
    if (lost.empty()) {
      bookings_ = std::move(next);
      last_resort_.reset();
    } else if (!last_resort_ || is_better_than(*last_resort_)) {
      last_resort_ = std::move(next);
    }
  }

  Utility worth_of(MeetingId id) const { return problem_.meetings[id].bonuses.for_a_place; }
  bool is_firm(MeetingId id) const {
    return problem_.meetings[id].moves == Moves::never && problem_.previous[id].start;
  }

  // What a meeting made way for may itself have gone elsewhere since.
  void put_back() {
    for (bool has_changed = true; std::exchange(has_changed, false);) {
      for (const MeetingId id : problem_.meetings.ids()) {
        const Placement& sent = problem_.previous[id];
        if (!sent.start || !may_go_back(id) || is_same_place(problem_.meetings[id], bookings_[id], sent) ||
            bookings_.orders().awaited_by(id, bookings_.placements()))
          continue;
        const Placement present = bookings_.remove(id);
        const bool is_back = bookings_.try_place(id, sent);
        if (!is_back) bookings_.try_place(id, present);
        bookings_.seat_guests(id, is_back ? sent : present);
        has_changed = has_changed || is_back;
      }
    }
  }

  // The meetings with `moves: freely`, and those that have not been sent yet. None may lose its place for it.
  // Unless the user gives the cost of a move, it is raised until at most a quarter of the meetings move.
  void tidy() {
    Meetings open;
    for (const MeetingId id : problem_.meetings.ids()) {
      const Problem::Meeting& meeting = problem_.meetings[id];
      if (bookings_[id].start && !meeting.series && !meeting.pinned &&
          (meeting.moves == Moves::freely || !problem_.previous[id].start))
        open.insert(id);
    }
    const auto to_come =
        std::ranges::count_if(problem_.meetings, [](const Problem::Meeting& one) { return !one.begun && !one.held; });
    const auto most_moves = problem_.tidying_cost ? PTRDIFF_MAX : std::max(kMovesAlwaysAllowed, to_come / 4);
    for (Utility cost = problem_.tidying_cost.value_or(to_utility(kLeastTidyingCost));
         !tidy_at(cost, open, most_moves);)
      cost += cost / 2;
  }

  // Returns false, and changes nothing, if that would take too many moves.
  bool tidy_at(Utility cost, const Meetings& open, std::ptrdiff_t most_moves) {
    const std::optional<Proposal> proposal =
        propose(open, bookings_, {}, [&](MeetingId /*id*/, Problem::Meeting& meeting) {
          meeting.bonuses.for_staying = cost;
          meeting.bonuses.for_nearness = 0;
        });
    if (!proposal) return true;
    const Bookings next = merged(bookings_, {proposal->places});
    const auto moves = std::ranges::count_if(open, [&](MeetingId id) {
      const std::optional<Slot> sent = problem_.previous[id].start;
      return sent && bookings_[id].start == sent && next[id].start != sent;
    });
    if (moves > most_moves) return cost >= problem_.move;
    const Utility gain =
        score_of(problem_, next.placements()).total() - score_of(problem_, bookings_.placements()).total();
    if (gain > moves * cost && losers(bookings_.placements(), next).empty()) bookings_ = next;
    return true;
  }

  // Returns whether one got a place, which may give those that follow it a chance.
  bool let_in_the_left_out() {
    Meetings open;
    for (const MeetingId id : problem_.meetings.ids()) {
      if (!lacks_a_place(id) || !has_new_chances(id)) continue;
      passed_over_[id] = digest_of_chances(bookings_, id);
      open.insert(id);
    }
    place_in_free_time(open);
    return std::ranges::any_of(open, [&](MeetingId id) { return bookings_[id].start.has_value(); });
  }

  // That is up to the guest alone, so it takes no negotiation.
  void seat_willing_guests() {
    for (const MeetingId id : problem_.meetings.ids()) {
      if (!bookings_[id].start || !has_new_chances(id)) continue;
      for (std::vector<PersonId> guests; !(guests = willing_guests(bookings_, id)).empty();)
        bookings_.seat(id, guests.front());
    }
  }

  const Problem& problem_;
  const Negotiation& negotiate_;
  Bookings bookings_;
  SettledSeries series_;
  std::optional<Bookings> last_resort_;  // While widening: a schedule that costs another meeting its place.
  bool is_time_up_ = false;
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
