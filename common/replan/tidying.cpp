#include "common/replan/tidying.hpp"

#include "common/problem/score.hpp"
#include "common/replan/going_ahead.hpp"

namespace almanac {
namespace {

// Beside a normal meeting's preference of 0.3 for each attendee.
constexpr double kLeastTidyingCost = 0.04;
constexpr std::ptrdiff_t kMovesAlwaysAllowed = 4;

// Returns false, and changes nothing, if that would take too many moves.
bool tidy_at(Utility cost, const Meetings& open, std::ptrdiff_t most_moves, WorkingSchedule& work) {
  const Problem& problem = work.bookings.problem();
  const std::optional<Proposal> proposal =
      work.propose(open, work.bookings, {}, [&](MeetingId /*id*/, Problem::Meeting& meeting) {
        meeting.bonuses.for_staying = cost;
        meeting.bonuses.for_nearness = 0;
      });
  if (!proposal) return true;
  const Bookings next = merged(work.bookings, {proposal->places});
  const auto moves = std::ranges::count_if(open, [&](MeetingId id) {
    const std::optional<Slot> sent = problem.previous[id].start;
    return sent && work.bookings[id].start == sent && next[id].start != sent;
  });
  if (moves > most_moves) return cost >= problem.move;
  const Utility gain =
      score_of(problem, next.placements()).total() - score_of(problem, work.bookings.placements()).total();
  if (gain > moves * cost && losers(work.bookings.placements(), next).empty()) work.bookings = next;
  return true;
}

}  // namespace

void tidy(WorkingSchedule& work) {
  const Problem& problem = work.bookings.problem();
  Meetings open;
  for (const MeetingId id : problem.meetings.ids()) {
    const Problem::Meeting& meeting = problem.meetings[id];
    if (work.bookings[id].start && !meeting.series && !meeting.pinned && !lacks_someone(meeting, work.bookings[id]) &&
        (meeting.moves == Moves::freely || !problem.previous[id].start))
      open.insert(id);
  }
  const auto to_come =
      std::ranges::count_if(problem.meetings, [](const Problem::Meeting& one) { return !one.begun && !one.held; });
  const auto most_moves = problem.tidying_cost ? PTRDIFF_MAX : std::max(kMovesAlwaysAllowed, to_come / 4);
  for (Utility cost = problem.tidying_cost.value_or(to_utility(kLeastTidyingCost));
       !tidy_at(cost, open, most_moves, work);)
    cost += cost / 2;
}

}  // namespace almanac
