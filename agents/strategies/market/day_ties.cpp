#include "agents/strategies/market/day_ties.hpp"

#include <map>
#include "agents/strategies/market/parameters.hpp"

namespace almanac::market {
namespace {

// A day's holds and kept starts, for working out any mixture of the two.
class Mixtures {
 public:
  Mixtures(const Workday& day, const Agenda& held, const Agenda& kept) : day_(day), rules_(held.rules()) {
    rules_.for_each_limit(day.range(), [&](const Limit& limit) {
      if (limit.kind != Obstacles::Clash::Kind::full_week) limits_.push_back(limit);
    });
    held.for_each_within(day.range(), [&](const Agenda::Booking& booking) {
      places_.push_back({booking, true, false});
    });
    kept.for_each_within(day.range(), [&](const Agenda::Booking& booking) {
      const auto same = std::ranges::find_if(places_, [&](const Place& place) {
        return place.booking.meeting == booking.meeting && place.booking.span.start == booking.span.start;
      });
      (same == places_.end() ? places_.emplace_back(Place{booking}) : *same).is_kept = true;
    });
    std::ranges::sort(places_, {},
                      [](const Place& place) { return std::pair(place.booking.span.start, place.booking.meeting); });
    for (Place& place : places_) {
      if (place.is_held && place.is_kept) continue;
      place.member = std::ranges::find(members, place.booking.meeting) - members.begin();
      if (place.member == members.size()) members.push_back(place.booking.meeting);
    }
  }

  struct Outcome {
    Utility discomfort = 0;
    bool is_too_full = false;
    bool has_clash = false;  // The synchronizer never chooses such a set.
  };

  template <class Predicate>
  Outcome if_switching(Predicate&& switches) {
    Outcome outcome;
    const Span* last = nullptr;
    booked_.clear();
    for (const Place& place : places_) {
      if (place.is_held != place.is_kept && place.is_held != switches(place.member)) continue;
      const Span& span = place.booking.span;
      outcome.has_clash = outcome.has_clash || (last != nullptr && rules_.clash(*last, span));
      last = &span;
      booked_.push_back(span.slots());
    }
    outcome.discomfort = day_.discomfort(booked_);
    outcome.is_too_full = std::ranges::any_of(limits_, [&](const Limit& limit) {
      Slot load = 0;
      for (const SlotRange& booking : booked_) load += limit.share_of(booking);
      return load > limit.allowance;
    });
    return outcome;
  }

  std::vector<std::uint32_t> members;  // The invitations that differ on this day.

 private:
  struct Place {
    Agenda::Booking booking;
    bool is_held = false;
    bool is_kept = false;
    std::size_t member = 0;
  };

  const Workday& day_;
  const OwnerRules& rules_;
  std::vector<Limit> limits_;  // Those within the day.
  std::vector<Place> places_;
  std::vector<SlotRange> booked_;
};

std::vector<DayTies::Term> terms_of(Mixtures day, bool all_or_none) {
  const std::size_t count = day.members.size();
  std::vector<DayTies::Term> terms;
  terms.reserve(count);
  for (std::size_t member = 0; member < count; ++member)
    terms.push_back(
        {.invitation = day.members[member], .next = day.members[all_or_none ? member : (member + 1) % count]});
  if (count == 0) return terms;
  if (all_or_none || count > kDayParameters.most_mixed_meetings) {
    terms.front().share = day.if_switching([](std::size_t) { return true; }).discomfort -
                          day.if_switching([](std::size_t) { return false; }).discomfort;
    return terms;
  }
  const std::size_t all = (std::size_t{1} << count) - 1;
  std::vector<Mixtures::Outcome> outcomes;
  for (std::size_t set = 0; set <= all; ++set)
    outcomes.push_back(day.if_switching([&](std::size_t member) { return (set >> member & 1U) != 0; }));
  const auto change = [&](std::size_t set) { return outcomes[set].discomfort - outcomes[0].discomfort; };
  // The mean of what each adds as the first and as the last to switch, with what is left over shared out.
  Utility left = change(all);
  for (std::size_t member = 0; member < count; ++member)
    left -= terms[member].share = (change(1U << member) + change(all) - change(all ^ 1U << member)) / 2;
  for (DayTies::Term& term : terms) term.share += left / std::ssize(terms);
  terms.front().share += left % std::ssize(terms);
  Utility penalty = 0;
  for (std::size_t set = 1; set < all; ++set) {
    if (outcomes[set].has_clash) continue;
    if (outcomes[set].is_too_full) return terms;
    Utility excess = change(set);
    for (std::size_t member = 0; member < count; ++member)
      excess -= (set >> member & 1U) != 0 ? terms[member].share : 0;
    penalty = std::max(penalty, excess);
  }
  for (DayTies::Term& term : terms) term.penalty = penalty;
  return terms;
}

// If the meetings that add to a week could overfill it, none of them may switch without all that take from it.
void tie_for_a_week(const Limit& week, const Agenda& held, const Agenda& kept,
                    const std::function<void(const DayTies::Term&)>& visit) {
  std::map<std::uint32_t, Slot> changes;
  held.for_each_within(week.slots,
                       [&](const Agenda::Booking& one) { changes[one.meeting] += week.share_of(one.span.slots()); });
  kept.for_each_within(week.slots,
                       [&](const Agenda::Booking& one) { changes[one.meeting] -= week.share_of(one.span.slots()); });
  Slot most = kept.load_of(week);
  for (const auto& entry : changes) most += std::max(0, entry.second);
  if (most <= week.allowance) return;
  for (const auto& [adding, added] : changes) {
    for (const auto& [taking, taken] : changes) {
      if (added > 0 && taken < 0) visit({.invitation = adding, .next = taking});
    }
  }
}

}  // namespace

void DayTies::note_change(const Span& span) {
  days_.for_each_part(span.slots(), [&](std::size_t day, const SlotRange& /*part*/) { states_[day].is_stale = true; });
}

void DayTies::for_each_term(const Agenda& held, const Agenda& kept, const std::function<void(const Term&)>& visit) {
  for (std::size_t day = 0; day < states_.size(); ++day) {
    DayState& state = states_[day];
    if (std::exchange(state.is_stale, false)) state.terms = terms_of(Mixtures(days_[day], held, kept), all_or_none_);
    std::ranges::for_each(state.terms, visit);
  }
  const WorkingDays& days = held.rules().days();
  if (all_or_none_ || !days.max_per_week || days.weeks.empty()) return;
  held.rules().for_each_limit({days.weeks.front().first, days.weeks.back().end}, [&](const Limit& limit) {
    if (limit.kind == Obstacles::Clash::Kind::full_week) tie_for_a_week(limit, held, kept, visit);
  });
}

}  // namespace almanac::market
