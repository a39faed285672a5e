#include "agents/strategies/market/day_grants.hpp"

namespace almanac::market {

bool DayGrants::grant(const Move& move, Utility tolerance) {
  std::set<std::size_t> shared;
  for (const Span& span : {move.from.value_or(move.to), move.to}) {
    days_.for_each_part(span.slots(), [&](std::size_t day, const SlotRange& /*part*/) {
      const auto touches = [&](const Span& other) { return days_[day].range().shared_with(other.slots()) > 0; };
      if (std::ranges::any_of(
              granted_, [&](const Move& other) { return touches(other.to) || (other.from && touches(*other.from)); }))
        shared.insert(day);
    });
  }
  granted_.push_back(move);
  const std::span<const Move> all = granted_;
  Utility dearer = 0;
  bool overfills = false;
  for (const std::size_t day : shared) {
    const Day together = after(day, all);
    const Day alone = after(day, all.last(1));
    dearer += together.discomfort - after(day, all.first(all.size() - 1)).discomfort - alone.discomfort +
              after(day, {}).discomfort;
    const SlotRange& range = days_[day].range();
    overfills = overfills || (held_.rules().has_limit() && range.shared_with(move.to.slots()) > 0 &&
                              together.most_load > std::max(alone.most_load, held_.rules().allowance(range)));
  }
  if (dearer <= tolerance && !overfills) return true;
  granted_.pop_back();
  return false;
}

DayGrants::Day DayGrants::after(std::size_t day, std::span<const Move> moves) {
  const SlotRange& range = days_[day].range();
  Day found;
  booked_.clear();
  held_.for_each_within(range, [&](const Agenda::Booking& booking) {
    const auto removes = [&](const Move& move) {
      return move.invitation == booking.meeting || held_.rules().clash(move.to, booking.span);
    };
    if (std::ranges::none_of(moves, removes)) booked_.push_back(booking.span.slots());
    // One that moves within the day is counted once, below.
    const auto stays_in = [&](const Move& move) {
      return move.invitation == booking.meeting &&
             range.shared_with(move.to.slots()) >= range.shared_with(booking.span.slots());
    };
    if ((moves.empty() || !removes(moves.back())) && std::ranges::none_of(moves, stays_in))
      found.most_load += range.shared_with(booking.span.slots());
  });
  for (const Move& move : moves) {
    insert_in_order(booked_, move.to.slots());
    found.most_load += range.shared_with(move.to.slots());
  }
  found.discomfort = days_[day].discomfort(booked_);
  return found;
}

}  // namespace almanac::market
