#pragma once

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

// An instance's orders as a graph over its meetings. The instance must outlive it.
class Orders {
 public:
  explicit Orders(const Instance& instance);

  // Those in which the meeting is the earlier or the later one.
  std::span<const OrderId> of(MeetingId id) const {
    return by_meeting_.empty() ? std::span<const OrderId>() : by_meeting_[id];
  }

  // The meetings that have orders, each after all that it follows. Those on or behind a cycle are missing.
  std::vector<MeetingId> earlier_first() const;
  // The orders of one cycle, each with its earlier meeting being the later one of the next. Empty if there is none.
  std::vector<OrderId> cycle() const;

  bool keeps(const Order& order, Slot earlier_start, Slot later_start) const {
    return order.gap.allows(later_start - earlier_start - instance_.meetings[order.earlier].length);
  }
  // The orders that the meeting would break from `start`, with the others where they are.
  std::vector<OrderId> broken_by(MeetingId id, Slot start, const Placements& placements) const;
  // A meeting that this one follows, and that has no place.
  std::optional<MeetingId> awaited_by(MeetingId id, const Placements& placements) const;
  // Takes the place of each meeting that follows one without a place.
  void leave_out_followers(Placements& placements) const;

 private:
  const Instance& instance_;
  IdVector<MeetingId, std::vector<OrderId>> by_meeting_;  // Empty if there are no orders.
};

// Sets the `after` of each meeting that has none, from the instance's orders.
void name_earlier_meetings(Instance& instance);

// The error for a cycle, with its cure.
std::string cycle_text(const Instance& instance, std::span<const OrderId> cycle);

// As one of its meetings sees it: `it must come at least 7 days after "Planning"`.
std::string order_text(const Instance& instance, const Order& order, MeetingId subject);

}  // namespace almanac
