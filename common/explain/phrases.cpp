#include "common/explain/phrases.hpp"

#include <fmt/core.h>

#include "common/model/occurrences.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {

std::vector<std::string> names_of(const Instance& instance, std::span<const PersonId> people) {
  return mapped(people, [&](PersonId person) { return instance.people[person].id; });
}

Reason held_on(const Calendar& calendar, Seconds begins) {
  return because(Why::held, Reason::Date{day_of(calendar.wall_clock_at(begins))});
}

Reason waiting_for(const Calendar& calendar, Seconds earliest) {
  // The clock may change before then, which must not turn a midnight into the evening before.
  return because(Why::waits, Reason::Date{day_of(calendar.wall_clock_at(earliest) + kHour)});
}

Reason order_of(const Instance& instance, const Order& order, MeetingId subject) {
  // A gap is in whole slots, but the earlier meeting may really end within its last one.
  const Meeting& earlier = instance.meetings[order.earlier];
  const Seconds spare = instance.calendar.utc(earlier.length) - earlier.time_at(0, instance.calendar).ends;
  const auto length = [&](Slot slots) {
    return Reason::Length{instance.calendar.duration(slots) + spare, Reason::Length::Style::exact};
  };
  const auto [least, most] = order.gap;
  Reason gap = least > 0 ? because(Why::at_least, length(least)) : Reason();
  if (most == least) {
    gap = least == 0 && spare == 0 ? Reason{Why::right_away} : because(Why::exactly, length(least));
  } else if (most) {
    gap = gap ? because(Why::at_least_and_most, length(least), length(*most)) : because(Why::at_most, length(*most));
  }
  return because(subject == order.later ? Why::must_follow : Why::must_precede, gap,
                 instance.meetings[order.other_than(subject)].id);
}

Reason pools_of(const Instance& instance, const Meeting& meeting) {
  Reason all;
  for (std::size_t pool = 0; pool < meeting.seats.size(); ++pool) {
    if (meeting.seats[pool] == 0 && pool > 0) continue;
    std::vector<std::string> names;
    for (const Attendee& attendee : meeting.attendees) {
      if ((attendee.pools >> pool & 1U) != 0) names.push_back(instance.people[attendee.person].id);
    }
    const Reason one = because(Why::pool, meeting.seats[pool], names);
    all = all ? because(Why::further_pool, all, one) : one;
  }
  return all;
}

Reason kind_of(Obstacles::Clash::Kind clash) {
  constexpr std::array kByKind{Why::none,
                               Why::too_little_travel,
                               Why::within_their_buffer,
                               Why::no_room_for_both,
                               Why::no_room_in_the_week,
                               Why::run_too_long,
                               Why::already_chosen};
  return {kByKind.at(static_cast<std::size_t>(clash))};
}

const char* key_of_limit(Obstacles::Clash::Kind limit) {
  if (limit == Obstacles::Clash::Kind::full_week) return "max_per_week";
  return limit == Obstacles::Clash::Kind::long_run ? "max_run" : "max_per_day";
}

std::optional<std::pair<Obstacles::Clash::Kind, Slot>> limit_below(Slot length, const WorkingDays& days) {
  using Kind = Obstacles::Clash::Kind;
  for (const auto& [kind, most] : {std::pair(Kind::full_day, days.max_per_day), std::pair(Kind::long_run, days.max_run),
                                   std::pair(Kind::full_week, days.max_per_week)}) {
    if (days.has_limit() && most && *most < length) return std::pair(kind, *most);
  }
  return std::nullopt;
}

std::string pools_text(const Instance& instance, const Meeting& meeting) {
  return printable(text_of(pools_of(instance, meeting), instance.calendar));
}

std::string cycle_text(const Instance& instance, std::span<const OrderId> cycle) {
  constexpr std::size_t kLongestCycleShown = 8;
  std::string text = in_quotes(instance.meetings[instance.orders[cycle.front()].later].id);
  for (const OrderId order : cycle.first(std::min(cycle.size(), kLongestCycleShown)))
    text += " after " + in_quotes(instance.meetings[instance.orders[order].earlier].id);
  return fmt::format("these meetings wait for each other: {}{}. Take one of them out of the circle.", text,
                     cycle.size() > kLongestCycleShown ? ", and so on" : "");
}

std::optional<std::string> fault_in_order_of_series(const Instance& instance, const Order& order) {
  const Meeting& earlier = instance.meetings[order.earlier];
  const Meeting& later = instance.meetings[order.later];
  if (!stands_for_a_series(earlier)) return std::nullopt;
  const Repeat& repeat = earlier.series->repeat;
  if (!stands_for_a_series(later))
    return fmt::format(
        "{} repeats, so it is unclear which occurrence this follows. Make this repeat too, or give it an `earliest` "
        "instead.",
        in_quotes(earlier.id));
  if (!repeat.is_like(later.series->repeat))
    return fmt::format("{} repeats {} and this {}, so their occurrences make no pairs. Give both the same `repeat`.",
                       in_quotes(earlier.id), repeat.text(), later.series->repeat.text());
  if (earlier.length + order.gap.least >= repeat.longest_period() * instance.calendar.slots_per_day)
    return order_text(instance, order, order.later) +
           ", which does not fit into one of their periods. Shorten the gap.";
  return std::nullopt;
}

}  // namespace almanac
