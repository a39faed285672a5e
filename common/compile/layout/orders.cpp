#include <numeric>
#include <set>

#include "common/compile/layout/draft.hpp"
#include "common/compile/layout/meeting_names.hpp"
#include "common/compile/series.hpp"
#include "common/explain/phrases.hpp"
#include "common/problem/orders.hpp"
#include "common/support/limits.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

class OrderLayout {
 public:
  explicit OrderLayout(Draft& draft) : draft_(draft), instance_(draft.instance), names_(draft) {}

  void add_orders_of(MeetingId later) {
    const Team::Request& request = draft_.team.meetings[later.value];
    Mistakes& mistakes = draft_.mistakes;
    if (!request.held_back.empty()) return;
    if (request.after.empty() && (request.min_gap || request.max_gap))
      mistakes.add(Wrong::gap_without_order, path_of(later));
    if (request.max_gap && request.min_gap > request.max_gap)
      return mistakes.add(Wrong::gaps_reversed, path_of(later, "max_gap"));
    for (const MeetingId earlier : names_.look_up(request.after, later, "after"))
      add({earlier, later}, request.min_gap.value_or(0), request.max_gap);
  }

  // Follows each chain from the earliest and the latest that its meetings' dates and pins allow. If only the plan's
  // last day is in the way, and that moves on, time will mend it.
  void check_gaps_fit(std::optional<Seconds> rolling_end) const {
    const Orders orders(instance_);
    const Calendar& calendar = instance_.calendar;
    std::map<MeetingId, Interval> starts;
    for (const MeetingId id : orders.earlier_first()) {
      const Draft::Dates& own = draft_.meeting_dates[id];
      Interval possible = own.pinned
                              ? Interval{*own.pinned, *own.pinned}
                              : Interval{own.window.begins, own.window.ends - instance_.meetings[id].minutes * kMinute};
      for (const OrderId number : orders.of(id)) {
        const Order& order = instance_.orders[number];
        if (order.later != id || !starts.contains(order.earlier) || possible.begins > possible.ends) continue;
        const Slot length = instance_.meetings[order.earlier].length;
        possible.begins =
            std::max(possible.begins, starts[order.earlier].begins + calendar.duration(length + order.gap.least));
        if (order.gap.most)
          possible.ends =
              std::min(possible.ends, starts[order.earlier].ends + calendar.duration(length + *order.gap.most));
        const bool will_fit = !own.pinned && own.window.ends == rolling_end &&
                              possible.begins + instance_.meetings[id].minutes * kMinute > own.window.ends;
        if (possible.begins > possible.ends && !will_fit)
          draft_.mistakes.add(Wrong::order_does_not_fit, path_of(id, "after"), order_of(instance_, order, id));
      }
      if (possible.begins <= possible.ends) starts[id] = possible;
    }
  }

 private:
  // The gap counts from the meeting's real end, which may lie within its last slot.
  void add(Order order, Seconds least, std::optional<Seconds> most) {
    const Meeting& earlier = instance_.meetings[order.earlier];
    const Seconds slot = instance_.calendar.duration(1);
    const auto slots_after_end = [&](Seconds gap) {
      return static_cast<Slot>(
          std::min<Seconds>((earlier.minutes * kMinute + gap) / slot - earlier.length, limits::kSlots));
    };
    order.gap = {slots_after_end(least + slot - 1), most ? std::optional(slots_after_end(*most)) : std::nullopt};
    if (order.gap.most.value_or(order.gap.least) >= order.gap.least) return instance_.orders.push_back(order);
    draft_.mistakes.add(Wrong::gap_without_slot, path_of(order.later, "max_gap"), earlier.id,
                        std::gcd(slot, earlier.minutes * kMinute + least) / kMinute);
  }

  Draft& draft_;
  Instance& instance_;
  MeetingNames names_;
};

// A meeting that follows one that waits for the plan's dates waits with it.
void let_followers_wait(Draft& draft) {
  Instance& instance = draft.instance;
  const Orders orders(instance);
  for (const MeetingId id : orders.earlier_first()) {
    for (const OrderId order : orders.of(id)) {
      const std::optional<Seconds> earliest = instance.meetings[instance.orders[order].earlier].waits_for;
      Meeting& meeting = instance.meetings[id];
      if (earliest <= meeting.waits_for || !meeting.lapsed_at.empty() || draft.meeting_dates[id].pinned) continue;
      meeting.waits_for = earliest;
      draft.meeting_dates[id].window = {};
    }
  }
}

// A meeting that must follow a visitor's within a gap would pull that one along to a better time.
void tie_followers_to_visitors(Instance& instance) {
  const Orders orders(instance);
  for (const MeetingId id : orders.earlier_first()) {
    for (const OrderId number : orders.of(id)) {
      const Order& order = instance.orders[number];
      if (order.later == id && order.gap.most && instance.meetings[order.earlier].has_a_visitor)
        instance.meetings[id].has_a_visitor = true;
    }
  }
}

}  // namespace

void lay_out_orders(Draft& draft, bool has_a_past) {
  const auto has_order = [](const Team::Request& request) {
    return !request.after.empty() || request.min_gap || request.max_gap;
  };
  if (std::ranges::none_of(draft.team.meetings, has_order)) return;
  Instance& instance = draft.instance;
  OrderLayout layout(draft);
  for (const MeetingId id : instance.meetings.ids()) layout.add_orders_of(id);
  if (const std::vector<OrderId> cycle = Orders(instance).cycle(); !cycle.empty())
    draft.mistakes.add(Wrong::stated, path_of(instance.orders[cycle.front()].later, "after"),
                       cycle_text(instance, cycle));
  let_followers_wait(draft);
  tie_followers_to_visitors(instance);
  if (!has_a_past)
    layout.check_gaps_fit(draft.dates->end_rolls ? std::optional(draft.dates->window.ends) : std::nullopt);
  for (const Order& order : instance.orders) {
    if (const auto fault = fault_in_order_of_series(instance, order))
      draft.mistakes.add(Wrong::stated, path_of(order.later, "after"), *fault);
  }
  name_earlier_meetings(instance);
}

}  // namespace almanac
