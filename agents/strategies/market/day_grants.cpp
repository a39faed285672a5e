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
  for (const std::size_t day : shared) {
    dearer += discomfort_after(day, all) - discomfort_after(day, all.first(all.size() - 1)) -
              discomfort_after(day, all.last(1)) + discomfort_after(day, {});
  }
  const auto is_broken = [&](const Limit& limit) {
    return most_load_after(limit, all) > std::max(most_load_after(limit, all.last(1)), limit.allowance);
  };
  if (dearer <= tolerance && (all.size() == 1 || !held_.rules().any_limit(move.to.slots(), is_broken))) return true;
  granted_.pop_back();
  return false;
}

bool DayGrants::removes(const Move& move, const Agenda::Booking& booking) const {
  return move.invitation == booking.meeting || held_.rules().clash(move.to, booking.span);
}

Utility DayGrants::discomfort_after(std::size_t day, std::span<const Move> moves) {
  booked_.clear();
  held_.for_each_within(days_[day].range(), [&](const Agenda::Booking& booking) {
    if (std::ranges::none_of(moves, [&](const Move& move) { return removes(move, booking); }))
      booked_.push_back(booking.span.slots());
  });
  for (const Move& move : moves) insert_in_order(booked_, move.to.slots());
  return days_[day].discomfort(booked_);
}

// If the last of the moves is made. Other owners may refuse any of the rest.
Slot DayGrants::most_load_after(const Limit& limit, std::span<const Move> moves) const {
  Slot load = 0;
  held_.for_each_within(limit.slots, [&](const Agenda::Booking& booking) {
    const Slot share = limit.share_of(booking.span.slots());
    // A meeting that moves within the limit's slots is counted once, below.
    const auto stays_in = [&](const Move& move) {
      return move.invitation == booking.meeting && limit.share_of(move.to.slots()) >= share;
    };
    if (!removes(moves.back(), booking) && std::ranges::none_of(moves, stays_in)) load += share;
  });
  for (const Move& move : moves) load += limit.share_of(move.to.slots());
  return load;
}

}  // namespace almanac::market
