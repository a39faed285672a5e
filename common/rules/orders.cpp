#include "common/rules/orders.hpp"

#include <fmt/format.h>

#include <map>

#include "common/display/time_text.hpp"
#include "common/support/text.hpp"

namespace almanac {

Orders::Orders(const Instance& instance)
    : instance_(instance), by_meeting_(instance.orders.empty() ? 0 : instance.meetings.size()) {
  for (const OrderId order : instance.orders.ids()) {
    by_meeting_[instance.orders[order].earlier].push_back(order);
    by_meeting_[instance.orders[order].later].push_back(order);
  }
}

// Kahn's algorithm.
std::vector<MeetingId> Orders::earlier_first() const {
  IdVector<MeetingId, std::size_t> unmet(by_meeting_.size());
  for (const Order& order : instance_.orders) ++unmet[order.later];
  std::vector<MeetingId> sorted;
  for (const MeetingId id : unmet.ids()) {
    if (unmet[id] == 0 && !of(id).empty()) sorted.push_back(id);
  }
  for (std::size_t next = 0; next < sorted.size(); ++next) {
    for (const OrderId number : of(sorted[next])) {
      const Order& order = instance_.orders[number];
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
  for (const OrderId number : instance_.orders.ids()) {
    if (is_sorted[instance_.orders[number].earlier] == 0) way_back[*(at = instance_.orders[number].later)] = number;
  }
  if (!at) return {};
  const auto back_from = [&](MeetingId id) { return instance_.orders[*way_back[id]].earlier; };
  for (std::size_t step = 0; step < way_back.size(); ++step) at = back_from(*at);
  std::vector<OrderId> found{*way_back[*at]};
  for (MeetingId id = back_from(*at); id != at; id = back_from(id)) found.push_back(*way_back[id]);
  return found;
}

std::vector<OrderId> Orders::broken_by(MeetingId id, Slot start, const Placements& placements) const {
  std::vector<OrderId> broken;
  for (const OrderId number : of(id)) {
    const Order& order = instance_.orders[number];
    const std::optional<Slot> earlier = order.earlier == id ? start : placements[order.earlier].start;
    const std::optional<Slot> later = order.later == id ? start : placements[order.later].start;
    if (earlier && later && !keeps(order, *earlier, *later)) broken.push_back(number);
  }
  return broken;
}

std::optional<MeetingId> Orders::awaited_by(MeetingId id, const Placements& placements) const {
  for (const OrderId number : of(id)) {
    const Order& order = instance_.orders[number];
    if (order.later == id && !placements[order.earlier].start) return order.earlier;
  }
  return std::nullopt;
}

void Orders::leave_out_followers(Placements& placements) const {
  for (const MeetingId id : earlier_first()) {
    if (awaited_by(id, placements)) placements[id] = {};
  }
}

void name_earlier_meetings(Instance& instance) {
  std::map<MeetingId, std::vector<std::string>> names;
  for (const Order& order : instance.orders) {
    const Meeting& earlier = instance.meetings[order.earlier];
    names[order.later].push_back(earlier.title.empty() ? earlier.id : earlier.title);
  }
  for (auto& [id, after] : names) {
    if (instance.meetings[id].after.empty()) instance.meetings[id].after = std::move(after);
  }
}

std::string cycle_text(const Instance& instance, std::span<const OrderId> cycle) {
  constexpr std::size_t kMostNamed = 8;
  std::string text = in_quotes(instance.meetings[instance.orders[cycle.front()].later].id);
  for (const OrderId order : cycle.first(std::min(cycle.size(), kMostNamed)))
    text += " after " + in_quotes(instance.meetings[instance.orders[order].earlier].id);
  return fmt::format("these meetings wait for each other: {}{}. Take one of them out of the circle.", text,
                     cycle.size() > kMostNamed ? ", and so on" : "");
}

std::string order_text(const Instance& instance, const Order& order, MeetingId subject) {
  // A gap is in whole slots, but the earlier meeting may really end within its last one.
  const Meeting& earlier = instance.meetings[order.earlier];
  const Seconds spare = instance.calendar.utc(earlier.length) - earlier.time_at(0, instance.calendar).ends;
  const auto length = [&](Slot slots) {
    const Seconds time = instance.calendar.duration(slots) + spare;
    return duration_text(time) + (time >= 2 * kDay && time % kDay > 0 ? ' ' + duration_text(time % kDay) : "");
  };
  std::vector<std::string> limits;
  if (order.gap.most == order.gap.least) {
    limits.push_back(order.gap.least == 0 && spare == 0 ? "right" : length(order.gap.least));
  } else {
    if (order.gap.least > 0) limits.push_back("at least " + length(order.gap.least));
    if (order.gap.most) limits.push_back("at most " + length(*order.gap.most));
  }
  const std::string gap = limits.empty() ? "" : joined(limits, " and ") + ' ';
  return subject == order.later
             ? fmt::format("it must come {}after {}", gap, in_quotes(instance.meetings[order.earlier].id))
             : fmt::format("it must come {}before {}", gap, in_quotes(instance.meetings[order.later].id));
}

}  // namespace almanac
