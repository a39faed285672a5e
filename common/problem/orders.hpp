#pragma once

#include "common/problem/problem.hpp"
#include "common/problem/solution.hpp"

namespace almanac {

// The orders among some meetings, as a graph.
class Orders {
 public:
  // Of a Problem or an Instance.
  template <class Whole>
  explicit Orders(const Whole& whole)
      : orders_(whole.orders), by_meeting_(orders_.empty() ? 0 : whole.meetings.size()) {
    for (const MeetingId id : by_meeting_.ids()) lengths_.push_back(whole.meetings[id].length);
    for (const OrderId order : orders_.ids()) {
      by_meeting_[orders_[order].earlier].push_back(order);
      by_meeting_[orders_[order].later].push_back(order);
    }
  }

  // Those in which the meeting is the earlier or the later one.
  std::span<const OrderId> of(MeetingId id) const {
    return by_meeting_.empty() ? std::span<const OrderId>() : by_meeting_[id];
  }

  // The meetings that have orders, each after all that it follows. Those on or behind a cycle are missing.
  std::vector<MeetingId> earlier_first() const;
  // The orders of one cycle, each with its earlier meeting being the later one of the next. Empty if there is none.
  std::vector<OrderId> cycle() const;

  bool keeps(const Order& order, Slot earlier_start, Slot later_start) const {
    return order.gap.allows(later_start - earlier_start - lengths_[order.earlier]);
  }
  // The orders that the meeting would break from `start`, with the others where they are.
  std::vector<OrderId> broken_by(MeetingId id, Slot start, const Placements& placements) const;
  // A meeting that this one follows, and that has no place.
  std::optional<MeetingId> awaited_by(MeetingId id, const Placements& placements) const;
  // Takes the place of each meeting that follows one without a place.
  void leave_out_followers(Placements& placements) const;

 private:
  IdVector<OrderId, Order> orders_;
  IdVector<MeetingId, std::vector<OrderId>> by_meeting_;  // Empty if there are no orders.
  IdVector<MeetingId, Slot> lengths_;
};

// Whether both meetings are occurrences of one series.
bool is_within_a_series(const Problem& problem, const Order& order);

// An occurrence does if it has a place within its dates or a pin, or is the first of a series that must begin within a
// gap.
bool exists_at_any_standing_time(const Problem& problem, const Orders& orders, MeetingId id);

// The orders whose later meeting is an occurrence, from the beginning of each chain to its end.
std::vector<Order> orders_before_occurrences(const auto& whole) {
  const Orders orders(whole);
  std::vector<Order> found;
  for (const MeetingId id : orders.earlier_first()) {
    for (const OrderId order : orders.of(id)) {
      if (whole.orders[order].later == id && whole.meetings[id].series) found.push_back(whole.orders[order]);
    }
  }
  return found;
}

// An occurrence without a place does not exist if the one that it follows, by one of those orders, does not.
void mark_followers_not_due(std::span<const Order> orders, Placements& placements);

}  // namespace almanac
