#include "common/replan/widening.hpp"

#include "common/problem/score.hpp"
#include "common/replan/neighbourhood.hpp"

namespace almanac {
namespace {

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

class Widening {
 public:
  explicit Widening(WorkingSchedule& work) : problem_(work.bookings.problem()), work_(work) {}

  void run(Meetings open) {
    const auto claim_of = [&](MeetingId id) {
      return std::pair(problem_.meetings[id].pinned.has_value(), problem_.meetings[id].rank);
    };
    for (Meetings tried;;) {
      std::erase_if(open, [&](MeetingId id) { return tried.contains(id) || !work_.lacks_a_place(id); });
      if (open.empty()) return;
      const auto strongest = claim_of(std::ranges::max(open, {}, claim_of));
      Meetings claimants = open;
      std::erase_if(claimants, [&](MeetingId id) { return claim_of(id) != strongest; });
      tried.insert(claimants.begin(), claimants.end());
      const Placements before = work_.bookings.placements();
      widen(claimants);
      std::ranges::for_each(losers(before, work_.bookings), [&](MeetingId id) { open.insert(id); });
    }
  }

 private:
  // With the meetings that lack a place and are in order with them, since those stand or fall together.
  Meetings with_their_chains(const Meetings& claimants) const {
    Meetings found;
    for (std::vector next(claimants.begin(), claimants.end()); !next.empty();) {
      const MeetingId id = next.back();
      next.pop_back();
      if (!work_.lacks_a_place(id) || !found.insert(id).second) continue;
      for (const OrderId order : work_.bookings.orders().of(id)) next.push_back(problem_.orders[order].other_than(id));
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
    open = work_.without_waiting_followers(std::move(open), bare);
    return std::ranges::any_of(claimants, [&](MeetingId id) { return open.contains(id); }) ? open : Meetings();
  }

  // A guest gives way to a meeting that needs them, so here no guest is in the way. Taking another meeting's place for
  // good is the last resort, and only for one whose place is worth more.
  void widen(const Meetings& claimants) {
    using Width = Neighbourhood::Width;
    Meetings tried;
    for (const Width width : {Width::easiest, Width::direct, Width::wide}) {
      const Bookings bare = without_guests(work_.bookings);
      const Meetings open = widened(claimants, bare, width);
      if (std::exchange(tried, open) != open) judge(work_.propose(open, bare));
    }
    int tries = kMostStartsTried;
    for (const MeetingId id : claimants) clear_one_start(id, tries);
    if (last_resort_ && !work_.is_time_up()) work_.bookings = *last_resort_;
    last_resort_.reset();
  }

  // With many starts to choose from, a strategy can wander among them and clear none. So it is given one at a time.
  void clear_one_start(MeetingId id, int& tries) {
    if (tries == 0 || !work_.lacks_a_place(id)) return;
    const Bookings bare = without_guests(work_.bookings);
    Neighbourhood neighbourhood(bare);
    const std::vector<Neighbourhood::Opening>& openings = neighbourhood.openings_of(id);
    std::set<Slot> starts;
    for (const Neighbourhood::Opening& opening : openings) starts.insert(opening.start);
    if (starts.size() == 1) return;
    for (const Neighbourhood::Opening& opening : openings) {
      if (tries == 0 || !work_.lacks_a_place(id)) return;
      if (starts.erase(opening.start) == 0) continue;
      --tries;
      Meetings open = neighbourhood.around(opening);
      open.merge(with_their_chains({id}));
      judge(work_.propose(open, bare, {}, [&](MeetingId one, Problem::Meeting& meeting) {
        if (one == id) keep_starts(meeting, [&](Slot start) { return start == opening.start; });
      }));
    }
  }

  // Takes a proposal that places a further meeting at no other's cost. One that has a cost may be the last resort.
  void judge(const std::optional<Proposal>& proposal) {
    if (!proposal) return;
    Bookings next = merged(work_.bookings, *proposal);
    const Bookings before = without_lone_followers(work_.bookings);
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
      work_.bookings = std::move(next);
      last_resort_.reset();
    } else if (!last_resort_ || is_better_than(*last_resort_)) {
      last_resort_ = std::move(next);
    }
  }

  Utility worth_of(MeetingId id) const { return problem_.meetings[id].bonuses.for_a_place; }
  bool is_firm(MeetingId id) const {
    return problem_.meetings[id].moves == Moves::never && problem_.previous[id].start;
  }

  const Problem& problem_;
  WorkingSchedule& work_;
  std::optional<Bookings> last_resort_;  // A schedule that costs another meeting its place.
};

}  // namespace

void make_way_for(Meetings claimants, WorkingSchedule& work) { Widening(work).run(std::move(claimants)); }

}  // namespace almanac
