#include "common/formats/instances/orders_json.hpp"

#include <set>

#include "common/explain/phrases.hpp"
#include "common/problem/orders.hpp"
#include "common/support/limits.hpp"

namespace almanac {

void read_orders(const JsonField& list, const NameIndex<MeetingId>& meetings, Instance& instance) {
  const auto meeting = [&](const JsonField& name) {
    const std::optional<MeetingId> found = meetings.find(name.name());
    if (!found) name.fail(meetings.unknown("meeting", name.name()) + R"( Correct the name, or add it to "meetings".)");
    return *found;
  };
  std::set<std::pair<MeetingId, MeetingId>> pairs;
  list.for_each([&](const JsonField& item) {
    item.allow_keys({"earlier", "later", "min_gap", "max_gap"});
    Order& order = instance.orders.emplace_back(Order{meeting(item.get("earlier")), meeting(item.get("later"))});
    if (const auto least = item.find("min_gap")) order.gap.least = least->integer(0, limits::kSlots);
    if (const auto most = item.find("max_gap")) order.gap.most = most->integer(order.gap.least, limits::kSlots);
    if (!pairs.emplace(order.earlier, order.later).second)
      item.fail("these two meetings are put in order above. Keep one of the orders.");
  });
  if (const std::vector<OrderId> cycle = Orders(instance).cycle(); !cycle.empty())
    list.at(cycle.front().value).fail(cycle_text(instance, cycle));
  name_earlier_meetings(instance);
}

void write_orders(JsonWriter& json, const Instance& instance) {
  const auto write = [&](const Order& order) {
    json.begin_object()
        .field("earlier", instance.meetings[order.earlier].id)
        .field("later", instance.meetings[order.later].id);
    if (order.gap.least > 0) json.field("min_gap", order.gap.least);
    if (order.gap.most) json.field("max_gap", *order.gap.most);
    json.end_object();
  };
  json.list(instance.orders, write, 2);
}

}  // namespace almanac
