#include "common/formats/plans/plan_orders.hpp"

#include <fmt/format.h>

#include <set>

#include <numeric>

#include "common/compile/series.hpp"
#include "common/explain/phrases.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/problem/orders.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

// A gap may be longer than any meeting, so it also takes weeks, and more days.
Seconds parse_gap(const std::string& text) {
  const std::string plain = folded(text);
  const std::size_t digits = std::min(plain.find_first_not_of("0123456789."), plain.size());
  const std::string_view unit = trimmed(std::string_view(plain).substr(digits));
  const std::optional<double> count = digits <= 4 ? parse_number<double>(plain.substr(0, digits)) : std::nullopt;
  const auto times = [&](Seconds length) { return std::llround(*count * static_cast<double>(length)); };
  if (count && (unit == "d" || unit == "day" || unit == "days")) return times(kDay);
  if (count && (unit == "w" || unit == "week" || unit == "weeks")) return times(7 * kDay);
  if (count > 0 && count < 15 && unit.empty())
    throw Misspelling(fmt::format("{0} has no unit. Write {1}m, {1}h or {1}d.", in_quotes(text), *count));
  try {
    return parse_minutes(text) * kMinute;
  } catch (const Misspelling&) {
    throw Misspelling(in_quotes(text) + " is not a length of time. Write it as 30m, 2h or 7d.");
  }
}

class OrderReader {
 public:
  OrderReader(std::span<const Field* const> entries, Plan& plan)
      : entries_(entries), plan_(plan), instance_(plan.instance) {
    std::map<std::string, std::vector<MeetingId>> named;
    for (const MeetingId id : instance_.meetings.ids()) named[folded(instance_.meetings[id].title)].push_back(id);
    for (const MeetingId id : instance_.meetings.ids()) {
      if (const std::string& key = instance_.meetings[id].marks.key; !key.empty()) named[folded(key)] = {id};
    }
    for (auto& [name, meetings] : named) {
      const Meeting& first = instance_.meetings[meetings.front()];
      directory_.add({.text = folded(first.title) == name ? first.title : first.marks.key}, namesakes_.size());
      namesakes_.push_back(std::move(meetings));
    }
  }

  void read(MeetingId later) {
    const Field& entry = *entries_[later.value];
    const Field* after = entry.find("after");
    const std::optional<Seconds> least = parsed(entry.find("min_gap"), parse_gap);
    const std::optional<Seconds> most = parsed(entry.find("max_gap"), parse_gap);
    if (after == nullptr && (least || most))
      entry.complain("a gap counts from the end of another meeting. Name that one under `after`.");
    if (most && least > most)
      return entry.find("max_gap")->complain("`max_gap` is below `min_gap`. Correct one of them.");
    std::set<MeetingId> seen;
    for (const Directory::Mention& mention : directory_.look_up(after)) {
      std::vector<MeetingId> meetings = namesakes_[mention.number];
      if (meetings.size() > 1) std::erase(meetings, later);
      if (meetings.size() > 1) {
        after->complain(fmt::format("{} are called {}, as at {} and {}. Give one an `id`, and name that here.",
                                    counted(meetings.size(), "meeting"),
                                    in_quotes(instance_.meetings[meetings[0]].title),
                                    entries_[meetings[0].value]->place, entries_[meetings[1].value]->place));
      } else if (seen.insert(meetings.front()).second) {
        add({meetings.front(), later}, least.value_or(0), most);
      }
    }
  }

  // Follows each chain from the earliest and the latest that its meetings' dates and pins allow. If only the plan's
  // last day is in the way, and that moves on, time will mend it.
  void check_gaps_fit(std::optional<Seconds> rolling_end) const {
    const Orders orders(instance_);
    const Calendar& calendar = instance_.calendar;
    std::map<MeetingId, Interval> starts;
    for (const MeetingId id : orders.earlier_first()) {
      const Plan::Request& request = plan_.requests[id];
      Interval possible = request.pinned ? Interval{*request.pinned, *request.pinned}
                                         : Interval{request.window.begins,
                                                    request.window.ends - instance_.meetings[id].minutes * kMinute};
      for (const OrderId number : orders.of(id)) {
        const Order& order = instance_.orders[number];
        if (order.later != id || !starts.contains(order.earlier) || possible.begins > possible.ends) continue;
        const Slot length = instance_.meetings[order.earlier].length;
        possible.begins =
            std::max(possible.begins, starts[order.earlier].begins + calendar.duration(length + order.gap.least));
        if (order.gap.most)
          possible.ends =
              std::min(possible.ends, starts[order.earlier].ends + calendar.duration(length + *order.gap.most));
        const bool will_fit = !request.pinned && request.window.ends == rolling_end &&
                              possible.begins + instance_.meetings[id].minutes * kMinute > request.window.ends;
        if (possible.begins > possible.ends && !will_fit)
          entries_[id.value]->find("after")->complain(
              order_text(instance_, order, id) +
              ", which does not fit into their dates. Change the gap, their dates or pins, or the plan's `to`.");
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
    entries_[order.later.value]->find("max_gap")->complain(
        fmt::format("no slot begins within that gap after {} ends. Widen it, or use a finer `slot`, such as {}m.",
                    in_quotes(earlier.id), std::gcd(slot, earlier.minutes * kMinute + least) / kMinute));
  }

  std::span<const Field* const> entries_;
  const Plan& plan_;
  Instance& instance_;
  Directory directory_{"meeting",
                       "Name one by its title or `id`, and several with semicolons. Keep its row after it is held. For "
                       "a date, use `earliest`."};
  std::vector<std::vector<MeetingId>> namesakes_;  // By the directory's numbers.
};

// A meeting that follows one that waits for the plan's dates waits with it.
void let_followers_wait(Plan& plan) {
  Instance& instance = plan.instance;
  const Orders orders(instance);
  for (const MeetingId id : orders.earlier_first()) {
    for (const OrderId order : orders.of(id)) {
      const std::optional<Seconds> earliest = instance.meetings[instance.orders[order].earlier].waits_for;
      Meeting& meeting = instance.meetings[id];
      if (earliest <= meeting.waits_for || !meeting.lapsed_at.empty() || plan.requests[id].pinned) continue;
      meeting.waits_for = earliest;
      plan.requests[id].window = {};
    }
  }
}

}  // namespace

void read_orders(std::span<const Field* const> entries, const PlanContext& context, Plan& plan) {
  const auto has_order = [](const Field* entry) {
    return entry->find("after") != nullptr || entry->find("min_gap") != nullptr || entry->find("max_gap") != nullptr;
  };
  if (std::ranges::none_of(entries, has_order)) return;
  Instance& instance = plan.instance;
  OrderReader reader(entries, plan);
  for (const MeetingId id : instance.meetings.ids()) reader.read(id);
  if (const std::vector<OrderId> cycle = Orders(instance).cycle(); !cycle.empty())
    entries[instance.orders[cycle.front()].later.value]->find("after")->complain(cycle_text(instance, cycle));
  let_followers_wait(plan);
  // In a re-plan, an earlier meeting may have been held before the plan's dates.
  if (!context.may_have_a_past)
    reader.check_gaps_fit(context.end_rolls && context.window ? std::optional(context.window->ends) : std::nullopt);
  for (const Order& order : instance.orders) {
    if (const auto fault = fault_in_order_of_series(instance, order))
      entries[order.later.value]->find("after")->complain(*fault);
  }
  name_earlier_meetings(instance);
}

}  // namespace almanac
