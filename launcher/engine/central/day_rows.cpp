#include "launcher/engine/central/day_rows.hpp"

#include "common/support/limits.hpp"

namespace almanac {

DayRows::Sum& DayRows::Sum::add(const Sum& other, double factor) {
  for (const auto& [column, weight] : other.weights) weights[column] += factor * weight;
  number += factor * other.number;
  return *this;
}

void DayRows::add_person(const OwnerRules& rules, std::span<const Booking> bookings) {
  const Comfort& comfort = rules.days().comfort;
  if (!rules.has_limit() && !comfort.any()) return;
  add_further_limits(rules, bookings);
  for (const SlotRange& range : rules.days().workdays) {
    if (std::ranges::none_of(bookings, [&](const Booking& booking) { return booking.slots.shared_with(range) > 0; }))
      continue;
    const Workday day(range, comfort, rules.busy());
    const std::vector<Sum> taken = taken_slots(day, bookings);
    add_load(rules, day, taken);
    if (!comfort.any()) continue;
    constant_ += to_real(day.cost(day.shape({})));
    add_lunches(comfort, day, taken, indicator(comfort.visit, taken));
    add_stretches(comfort, taken);
    if (comfort.wait > 0) add_waits(comfort, taken);
  }
}

// The limit for a day is part of `add_load`.
void DayRows::add_further_limits(const OwnerRules& rules, std::span<const Booking> bookings) {
  rules.for_each_limit({0, limits::kSlots}, [&](const Limit& limit) {
    if (limit.kind == Obstacles::Clash::Kind::full_day) return;
    Sum excess{.number = -1.0 * limit.allowance};
    for (const Booking& booking : bookings) {
      if (const Slot share = limit.share_of(booking.slots); share > 0) excess.weights[booking.column] = share;
    }
    if (!excess.weights.empty()) require_at_most_zero(excess);
  });
}

void DayRows::add_chosen_time(const Comfort& comfort, std::span<const Booking> bookings, Slot most) {
  if (comfort.chosen == 0 || bookings.empty()) return;
  Sum chosen;
  for (const Booking& booking : bookings) chosen.weights[booking.column] = booking.slots.size();
  Sum unpaid = chosen;
  for (Slot before = 0; before < most; ++before)
    unpaid.add(new_column(comfort.cost_of_choosing(before, 1), {Sum(chosen).add({.number = -1.0 * before})}), -1);
  require_at_most_zero(unpaid);
}

void DayRows::complete(std::vector<char>& chosen) const {
  chosen.resize(program_.gains.size());
  const auto is_above_zero = [&](const Sum& sum) {
    double value = sum.number;
    for (const auto& [column, weight] : sum.weights) value += weight * chosen[column];
    return value > 0.5;
  };
  for (const Indicator& one : indicators_)
    chosen[one.column] = static_cast<char>(std::ranges::any_of(one.causes, is_above_zero));
}

DayRows::Sum DayRows::new_column(Utility cost, std::vector<Sum> causes) {
  const auto column = static_cast<int>(program_.gains.size());
  program_.gains.push_back(-to_real(cost));
  indicators_.push_back({column, std::move(causes)});
  return {{{column, 1}}};
}

// None of the causes can be above 1. One that is settled by busy time alone needs no column.
DayRows::Sum DayRows::indicator(Utility cost, const std::vector<Sum>& causes) {
  std::vector<Sum> open;
  for (const Sum& cause : causes) {
    double least = cause.number;
    double most = cause.number;
    for (const auto& entry : cause.weights) (entry.second > 0 ? most : least) += entry.second;
    if (least > 0.5) {
      constant_ -= to_real(cost);
      return {.number = 1};
    }
    if (most > 0.5) open.push_back(cause);
  }
  if (open.empty()) return {};
  Sum column = new_column(cost, open);
  for (Sum& cause : open) require_at_most_zero(cause.add(column, -1));
  return column;
}

void DayRows::require_at_most_zero(const Sum& sum) {
  BinaryProgram::Row& row = program_.rows.emplace_back(BinaryProgram::Row{.limit = -sum.number});
  for (const auto& [column, weight] : sum.weights) {
    row.columns.push_back(column);
    row.weights.push_back(weight);
  }
}

// A column for each slot keeps the other rows short.
std::vector<DayRows::Sum> DayRows::taken_slots(const Workday& day, std::span<const Booking> bookings) {
  const SlotRange& range = day.range();
  std::vector<Sum> taken(range.size());
  for (const Booking& booking : bookings) {
    for (Slot slot = std::max(booking.slots.first, range.first); slot < std::min(booking.slots.end, range.end); ++slot)
      taken[slot - range.first].weights[booking.column] = 1;
  }
  for (Sum& slot : taken) {
    if (slot.weights.empty()) continue;
    const Sum column = indicator(0, {slot});
    require_at_most_zero(Sum(column).add(slot, -1));
    slot = column;
  }
  for (const SlotRange& busy : day.busy())
    std::fill_n(taken.begin() + (busy.first - range.first), busy.size(), Sum{.number = 1});
  return taken;
}

// Each further slot costs more than the last, so the cheapest columns are chosen first.
void DayRows::add_load(const OwnerRules& rules, const Workday& day, const std::vector<Sum>& taken) {
  const Utility load = rules.days().comfort.load;
  Sum booked;
  for (const Sum& slot : taken) booked.add(slot);
  const auto busy = static_cast<Utility>(std::exchange(booked.number, 0));
  constant_ -= to_real(load * busy * busy);
  const Slot most = std::min(static_cast<Slot>(booked.weights.size()), rules.allowance(day.range()));
  Sum unpaid = booked;
  for (Slot nth = 1; nth <= most && load > 0; ++nth)
    unpaid.add(new_column(load * (2 * (busy + nth) - 1), {Sum(booked).add({.number = 1.0 - nth})}), -1);
  require_at_most_zero(load > 0 ? unpaid : unpaid.add({.number = 1}, -most));
}

void DayRows::add_stretches(const Comfort& comfort, const std::vector<Sum>& taken) {
  const auto size = static_cast<Slot>(taken.size());
  for (Slot last = comfort.run.slots; last < size && comfort.run.cost > 0; ++last) {
    Sum all_taken{.number = -1.0 * comfort.run.slots};
    for (Slot slot = last - comfort.run.slots; slot <= last; ++slot) all_taken.add(taken[slot]);
    indicator(comfort.run.cost, {all_taken});
  }
  const Sum edge{.number = 1};
  for (Slot first = 0; first < size && comfort.focus.cost > 0; ++first) {
    Sum free_since = Sum(first == 0 ? edge : taken[first - 1]).add(edge, -1);
    for (Slot end = first + 1; end <= size && end - first < std::min(comfort.focus.slots, size); ++end)
      indicator(comfort.focus.cost * (end - first),
                {Sum(free_since.add(taken[end - 1], -1)).add(end == size ? edge : taken[end])});
  }
}

void DayRows::add_waits(const Comfort& comfort, const std::vector<Sum>& taken) {
  std::vector<Sum> has_come(taken.size());
  for (std::size_t slot = 1; slot < taken.size(); ++slot)
    has_come[slot] = indicator(0, {has_come[slot - 1], taken[slot - 1]});
  Sum stays;
  for (std::size_t slot = taken.size(); slot-- > 0; stays = indicator(0, {stays, taken[slot]}))
    indicator(comfort.wait, {Sum{.number = -1}.add(has_come[slot]).add(stays).add(taken[slot], -1)});
}

void DayRows::add_lunches(const Comfort& comfort, const Workday& day, const std::vector<Sum>& taken,
                          const Sum& visited) {
  for (const SlotRange& window : day.lunch_windows()) {
    Sum all_blocked = visited;
    for (Slot first = window.first; first + comfort.lunch.slots <= window.end; ++first) {
      const auto stretch = taken.begin() + (first - day.range().first);
      all_blocked.add(indicator(0, {stretch, stretch + comfort.lunch.slots})).add({.number = -1});
    }
    indicator(comfort.lunch.cost, {all_blocked});
  }
}

}  // namespace almanac
