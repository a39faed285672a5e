#include "agents/strategies/market/day_quotes.hpp"

#include "agents/strategies/market/market.hpp"
#include "common/support/lists.hpp"

namespace almanac::market {

DayQuotes::DayQuotes(const OwnerBrief& brief, const OwnerDays& days)
    : brief_(brief), days_(days), states_(days.size()), listens_(brief.invitations.size(), true) {
  for (std::size_t invitation = 0; invitation < brief.invitations.size(); ++invitation)
    told_.emplace_back(days.starts(invitation).size());
  for (const SlotRange& day : brief.days.workdays) allowances_.push_back(brief.rules().allowance(day));
}

void DayQuotes::set_listening(std::uint32_t invitation, bool listens) {
  listens_[invitation] = listens;
  for (DayState& state : states_) state.is_stale |= listens;
}

// With a limit for a week, a hold bears on all days of its week.
SlotRange DayQuotes::slots_affected_by(const Span& span) const {
  const std::span<const SlotRange> weeks = brief_.days.weeks_touched_by(span.slots());
  return weeks.empty() ? span.slots()
                       : SlotRange{std::min(span.start, weeks.front().first), std::max(span.end, weeks.back().end)};
}

// The limit for a day is checked from `allowances_`, which is faster.
bool DayQuotes::breaks_another_limit(std::uint32_t invitation, const Span& span, const Agenda& held) const {
  return (brief_.days.max_per_week || brief_.days.max_run) && held.would_overfill(span, invitation);
}

void DayQuotes::note_move(const Span& span) {
  days_.for_each_part(slots_affected_by(span),
                      [&](std::size_t day, const SlotRange& /*part*/) { states_[day].is_stale = true; });
}

void DayQuotes::note_new_stake(const Span& span) {
  days_.for_each_part(slots_affected_by(span), [&](std::size_t day, const SlotRange& /*part*/) {
    states_[day].is_stale |= states_[day].is_full;
  });
}

void DayQuotes::tell(const Agenda& held, const Stakes& stakes, Answers& answers) {
  for (std::size_t day = 0; day < states_.size(); ++day) {
    if (!states_[day].is_stale) continue;
    states_[day] = {.is_stale = false};
    holds_.clear();
    kinds_.clear();
    shared_.clear();
    held.for_each_within(days_[day].range(), [&](const Agenda::Booking& booking) { holds_.push_back(booking); });
    for (const OwnerDays::Stretch& stretch : days_.stretches_on(day)) {
      if (listens_[stretch.invitation]) tell_one(day, stretch, held, stakes, answers);
    }
  }
}

// The usual case, which needs no search: the span lies within the day in hand, and does not overfill it.
std::optional<Utility> DayQuotes::plain_quote(std::size_t day, std::uint32_t invitation, const Span& span,
                                              const Agenda& held) {
  const OwnerRules& rules = held.rules();
  const SlotRange& range = days_[day].range();
  if (span.start < range.first || span.end > range.end || breaks_another_limit(invitation, span, held))
    return std::nullopt;
  Slot load = span.slots().size();
  booked_.clear();
  for (const Agenda::Booking& booking : holds_) {
    if (booking.meeting == invitation || rules.clash(span, booking.span)) continue;
    booked_.push_back(booking.span.slots());
    load += range.shared_with(booking.span.slots());
  }
  return load > allowances_[day] ? std::nullopt : std::optional(added_to_booked(day, span));
}

Utility DayQuotes::added_to_booked(std::size_t day, const Span& span) {
  if (last_.day != day || last_.booked != booked_) {
    last_.day = day;
    last_.booked = booked_;
    last_.discomfort = days_[day].discomfort(booked_);
  }
  insert_in_order(booked_, span.slots());
  return days_[day].discomfort(booked_) - last_.discomfort;
}

// Meetings of one length and location that have no hold on the day in hand get the same plain quotes, so those are
// worked out once. Empty for a meeting that has one, or whose hold on another day may matter.
std::span<Utility> DayQuotes::shared_quotes(std::size_t day, std::uint32_t invitation) {
  if (brief_.days.max_per_week || brief_.invitations[invitation].panel != 0 ||
      is_in(invitation, holds_, &Agenda::Booking::meeting))
    return {};
  const std::pair kind(brief_.invitations[invitation].length, brief_.invitations[invitation].location);
  const std::size_t row = std::ranges::find(kinds_, kind) - kinds_.begin();
  const std::size_t slots = days_[day].range().size();
  if (row == kinds_.size()) kinds_.push_back(kind);
  shared_.resize(kinds_.size() * slots, kUnknown);
  return std::span(shared_).subspan(row * slots, slots);
}

void DayQuotes::tell_one(std::size_t day, const OwnerDays::Stretch& stretch, const Agenda& held, const Stakes& stakes,
                         Answers& answers) {
  const auto [invitation, first, end] = stretch;
  const Invitation& meeting = brief_.invitations[invitation];
  const std::span told(told_[invitation].data() + first, end - first);
  fresh_.resize(told.size());
  const std::span<Utility> shared = shared_quotes(day, invitation);
  for (std::size_t nth = 0; nth < told.size(); ++nth) {
    const Span span = meeting.span_at(days_.starts(invitation)[first + nth]);
    const Slot offset = span.start - days_[day].range().first;
    Utility* known = offset >= 0 && !shared.empty() ? &shared[offset] : nullptr;
    const std::optional<Utility> plain =
        known != nullptr && *known != kUnknown ? *known : plain_quote(day, invitation, span, held);
    if (plain && known != nullptr) *known = *plain;
    fresh_[nth] = plain ? Quote{*plain} : quote(invitation, span, held, stakes);
  }
  if (std::ranges::equal(fresh_, told)) return;
  proto::market::DayCosts& costs = *answers.to(invitation).mutable_news()->add_day_costs();
  costs.set_from_nth(first);
  const bool evictions_changed = !std::ranges::equal(fresh_, told, {}, &Quote::evictions, &Quote::evictions);
  costs.mutable_discomfort()->Reserve(static_cast<int>(told.size()));
  for (std::size_t nth = 0; nth < told.size(); ++nth) {
    costs.add_discomfort(fresh_[nth].discomfort - told[nth].discomfort);
    if (evictions_changed) costs.add_evictions(fresh_[nth].evictions - told[nth].evictions);
    told[nth] = fresh_[nth];
  }
}

DayQuotes::Quote DayQuotes::quote(std::uint32_t invitation, const Span& span, const Agenda& held,
                                  const Stakes& stakes) {
  Quote found;
  std::vector<Agenda::Booking> evicted;
  bool is_too_full = false;
  const bool breaks_another = breaks_another_limit(invitation, span, held);
  const auto add_day = [&](std::size_t number, const SlotRange& part) {
    const Workday& day = days_[number];
    Slot load = part.size();
    booked_.clear();
    held.for_each_within(day.range(), [&](const Agenda::Booking& booking) {
      if (booking.meeting == invitation || held.rules().clash(span, booking.span) ||
          is_in(booking.meeting, evicted, &Agenda::Booking::meeting))
        return;
      booked_.push_back(booking.span.slots());
      load += day.range().shared_with(booking.span.slots());
    });
    if (breaks_another || load > allowances_[number]) is_too_full = states_[number].is_full = true;
    found.discomfort += added_to_booked(number, span);
  };
  days_.for_each_part(span.slots(), add_day);
  // Under hide-busy a closed start must look like any other. A bid for it is refused.
  if (!is_too_full || !brief_.is_open(brief_.invitations[invitation], span.start)) return found;
  // A guest has no claim to anyone's time.
  if (brief_.invitations[invitation].role == Role::optional) return {.evictions = kFullPreference};
  evicted = held.to_make_room(span, invitation,
                              [&](const Agenda::Booking& booking) { return stakes(booking.meeting).amount; })
                .value_or(evicted);
  found = {};
  days_.for_each_part(span.slots(), add_day);
  for (const Agenda::Booking& booking : evicted) {
    const Stake stake = stakes(booking.meeting);
    (stake.is_guest ? found.discomfort : found.evictions) += stake.amount;
  }
  found.evictions = std::min(found.evictions, kMostStake - 1);
  return found;
}

}  // namespace almanac::market
