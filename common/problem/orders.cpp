#include "common/problem/orders.hpp"

namespace almanac {

// Kahn's algorithm.
std::vector<MeetingId> Orders::earlier_first() const {
  IdVector<MeetingId, std::size_t> unmet(by_meeting_.size());
  for (const Order& order : orders_) ++unmet[order.later];
  std::vector<MeetingId> sorted;
  for (const MeetingId id : unmet.ids()) {
    if (unmet[id] == 0 && !of(id).empty()) sorted.push_back(id);
  }
  for (std::size_t next = 0; next < sorted.size(); ++next) {
    for (const OrderId number : of(sorted[next])) {
      const Order& order = orders_[number];
      if (order.earlier == sorted[next] && --unmet[order.later] == 0) sorted.push_back(order.later);
    }
  }
  return sorted;
}

// Each meeting that cannot be sorted follows another such, so going back from one must come round.
std::vector<OrderId> Orders::cycle() const {
  IdVector<MeetingId, char> is_sorted(by_meeting_.size());
  for (const MeetingId id : earlier_first()) is_sorted[id] = 1;
  IdVector<MeetingId, std::optional<OrderId>> way_back(by_meeting_.size());
  std::optional<MeetingId> at;
  for (const OrderId number : orders_.ids()) {
    if (is_sorted[orders_[number].earlier] == 0) way_back[*(at = orders_[number].later)] = number;
  }
  if (!at) return {};
  const auto back_from = [&](MeetingId id) { return orders_[*way_back[id]].earlier; };
  for (std::size_t step = 0; step < way_back.size(); ++step) at = back_from(*at);
  std::vector<OrderId> found{*way_back[*at]};
  for (MeetingId id = back_from(*at); id != at; id = back_from(id)) found.push_back(*way_back[id]);
  return found;
}

std::vector<OrderId> Orders::broken_by(MeetingId id, Slot start, const Placements& placements) const {
  std::vector<OrderId> broken;
  for (const OrderId number : of(id)) {
    const Order& order = orders_[number];
    const std::optional<Slot> earlier = order.earlier == id ? start : placements[order.earlier].start;
    const std::optional<Slot> later = order.later == id ? start : placements[order.later].start;
    if (earlier && later && !keeps(order, *earlier, *later)) broken.push_back(number);
  }
  return broken;
}

std::optional<MeetingId> Orders::awaited_by(MeetingId id, const Placements& placements) const {
  for (const OrderId number : of(id)) {
    const Order& order = orders_[number];
    if (order.later == id && !placements[order.earlier].start) return order.earlier;
  }
  return std::nullopt;
}

void Orders::leave_out_followers(Placements& placements) const {
  for (const MeetingId id : earlier_first()) {
    if (awaited_by(id, placements)) placements[id] = {};
  }
}

bool is_within_a_series(const Problem& problem, const Order& order) {
  const std::optional<Recurrence>& earlier = problem.meetings[order.earlier].series;
  const std::optional<Recurrence>& later = problem.meetings[order.later].series;
  return earlier && later && earlier->id == later->id;
}

bool exists_at_any_standing_time(const Problem& problem, const Orders& orders, MeetingId id) {
  const auto leads_its_series = [&](OrderId order) {
    return problem.orders[order].earlier == id && is_within_a_series(problem, problem.orders[order]);
  };
  return problem.meetings[id].had_a_place_in_its_dates || problem.meetings[id].pinned ||
         std::ranges::any_of(orders.of(id), leads_its_series);
}

void mark_followers_not_due(std::span<const Order> orders, Placements& placements) {
  for (const Order& order : orders) {
    if (!placements[order.earlier].is_due && !placements[order.later].start) placements[order.later].is_due = false;
  }
}

}  // namespace almanac
