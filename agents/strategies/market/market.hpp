#pragma once

#include "agents/strategies/strategy.hpp"

// People price their time, meetings trade starts, and the synchronizer keeps the best part of every round.
// docs/strategies.md explains it, and proves the bound.
namespace almanac {

// The `market` strategy: Lagrangian relaxation for prices and a bound, then distributed simulated annealing for a
// schedule. Every round has the usual five steps (StartRound, Propose, Collision, Decision, EndRound), with the
// contents of proto/market.proto. An "owner" is a person or a room, a "guest" is an optional attendee, and a
// "candidate" is a start with a room.
//
// THE PROBLEM is to give each meeting at most one candidate, so that the sum of the attendees' preferences, the
// welfare, is highest. No owner may have two meetings at once or too little time to travel, and no room more people
// than seats. A candidate may also have a "bonus" (common/problem/bonuses.hpp), and people may have wishes and limits
// for their days (common/problem/working_days.hpp). Then it is the score that counts: welfare plus bonuses less
// discomfort.
//
// PRICING relaxes the constraint "at most one meeting covers this point of this owner's time", and puts a price of at
// least 0 on each such point instead (price_points.hpp). In each round, every event spreads at most one unit of demand
// over its candidates, most on those that are best at their price (event_pricing.hpp), and every owner raises the price
// of points that are wanted more than once and lowers the others (owner_pricing.hpp). This is descent on the Lagrangian
// dual.
//
// THE BOUND. Let P be the sum of all prices. Let an event's surplus be the most that it can have of utility less the
// prices of the points that it covers, over all its candidates and sets of guests, and at least 0. Take any valid
// schedule. No point is covered twice, so its meetings together pay at most P. Each one's utility is what it pays plus
// at most its surplus. So its welfare is at most P plus the sum of all surpluses. That holds for any prices, so the
// least such sum over the rounds is reported as `upper_bound`. Prices and surpluses are whole numbers, so no rounding
// can make it too low. It rests on honest agents that offer every open start, so none is stated under a privacy mode.
// WITH DAYS, a person also sells the slots of each workday, at prices that may be negative (day_pricing.hpp). In any
// valid schedule, what their meetings pay them less the discomfort is at most their "income": the most that any pattern
// of booked slots could earn. So the score is at most P, plus all incomes, plus each event's best utility and own bonus
// less prices, if that is above 0. This is `score_bound` (dual_bounds.hpp). In trading, a person tells each meeting
// what its starts would add to their days (day_quotes.hpp), weighs a round's bids together (day_grants.hpp), and ties
// together meetings whose gains do not add up (day_ties.hpp).
// POOLS add no candidates. At each start, an event takes the members who are best at their prices, and in trading after
// the stakes in their way. What it costs to be chosen often (chosen_load.hpp) is priced like a day's load.
// AN ORDER between two meetings is an owner to whom a wrong order is a clash. It prices only their overlap, so the
// bound is that of a problem with fewer constraints, and stays true.
//
// TRADING is a local search. An event has a "hold": the candidate that it occupies for now. It states a "stake": what
// it would lose if the hold were taken. Owners tell each event which holds block which of its starts, and at what stake
// (conflict_table.hpp). An event bids for a candidate if, with noise added, it gains more than the stakes in the way
// (move_chooser.hpp). Each owner grants the highest of the bids that clash. An event that all its owners grant moves,
// and the holds in its way are dropped (market_owner.hpp). The noise fades from round to round.
//
// THE KEPT SCHEDULE. Trading makes the holds worse as well as better, so beside them there is a "kept" start for each
// event, and those are the result. After each reported round, an event whose hold differs from its kept start reports
// the difference in worth, and whose kept starts are in the hold's way. The synchronizer finds the set of such events
// that gains most and has none outside itself in its way, by a minimum cut (closure.hpp), and these keep their holds
// (market_conductor.hpp). So the kept schedule is valid after every round and never gets worse, and a run can be
// stopped at any time. "Worse" is by the score, plus what pins and re-planning add.
//
// ECONOMY. Only every second round is reported, and the other runs while the synchronizer works
// (rounds/round_event.hpp). A meeting that may use many rooms asks only a few (room_shortlist.hpp). One that is sure to
// stay at its previous start rests for the phase: it is silent, and its hold cannot be displaced.
//
// SEALED, the synchronizer keeps whole rounds by their totals (market_totals.hpp). Rooms and orders are then not
// priced, since their hosts would learn the common starts of people whom they do not meet.
//
// phase_schedule.hpp has the order of the phases, and parameters.hpp every constant.
Strategy market_strategy();

namespace market {

// One unit of demand, in the fixed-point form that is sent.
constexpr std::uint32_t kWholeShare = 1U << 20U;

// Limits on what a peer may send, so that no sum of them can overflow.
constexpr Utility kMostPrice = Utility{1} << 42U;
constexpr Utility kMostStake = kMostBonus;
constexpr std::size_t kMostBlockers = 60'000;
constexpr Utility kMostTotal = Utility{1} << 60U;

inline Utility saturated_sum(Utility a, Utility b) { return std::min(a + b, kMostTotal); }
inline bool is_sound(const proto::market::Tie& tie) { return tie.penalty() >= 0 && is_believable_cost(tie.penalty()); }
inline Utility clamped_sum(Utility a, Utility b) { return std::clamp(a + b, -kMostTotal, kMostTotal); }

}  // namespace market
}  // namespace almanac
