#pragma once

#include "agents/strategies/market/owner_days.hpp"
#include "common/problem/rules/agenda.hpp"

namespace almanac::market {

// What the synchronizer must know of a person's days before it lets any set of events keep their holds.
//
// Take one workday, and the meetings whose hold differs from their kept start on it. If some of them switch to their
// holds, the day's cost changes by an amount that is no sum over them. So each is given a share, such that the shares
// add up to the change if all switch, and they are tied in a ring, with a penalty for each that switches while the next
// does not. The penalty is the most by which the true change of any subset exceeds its shares. If a subset would break
// the person's limit, or there are too many to try, the ties are binding. So are those that keep a limit for a week.
//
// Invariant: for every subset that the ties allow, shares plus penalties are at least the true change. So a switch that
// gains by the synchronizer's reckoning truly gains. A ring of penalties is a cut function, which a minimum cut can
// weigh.
class DayTies {
 public:
  struct Term {
    std::uint32_t invitation = 0;
    Utility share = 0;
    std::uint32_t next = 0;          // The invitation that it is tied to.
    std::optional<Utility> penalty;  // Unset if the tie is binding.
  };

  // If meetings switch `all_or_none`, no mixture is tried, and the first has the whole change as its share.
  DayTies(const OwnerDays& days, bool all_or_none) : days_(days), all_or_none_(all_or_none), states_(days.size()) {}

  // For a hold or a kept start that comes or goes.
  void note_change(const Span& span);

  // Visits the terms of all days.
  void for_each_term(const Agenda& held, const Agenda& kept, const std::function<void(const Term&)>& visit);

 private:
  struct DayState {
    bool is_stale = false;
    std::vector<Term> terms;
  };

  const OwnerDays& days_;
  bool all_or_none_;
  std::vector<DayState> states_;
};

}  // namespace almanac::market
