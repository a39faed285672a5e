#include "common/explain/missed_hours.hpp"

#include <functional>

#include "common/explain/phrases.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

// One stretch of each person's hours.
struct Encounter {
  std::vector<Interval> stretches;
  Interval shared;  // It ends before it begins if they miss each other.

  Seconds length() const { return shared.ends - shared.begins; }
};

// An instance that was written by hand may leave them out.
bool knows_hours(const Instance& instance, PersonId id) {
  const Person& person = instance.people[id];
  return instance.calendar.dates &&
         (!person.hours.empty() || std::ssize(person.off_hours) == instance.calendar.slots());
}

Interval open_dates(const Instance& instance, const Meeting& meeting) {
  Interval dates = dates_of(instance, meeting);
  dates.begins = std::max(dates.begins, instance.calendar.utc(first_open_slot(instance, meeting)));
  return dates;
}

std::vector<Interval> open_times(const Instance& instance, const Meeting& meeting) {
  const std::array dates{open_dates(instance, meeting)};
  return meeting.hours ? intersection(*meeting.hours, dates) : std::vector(dates.begin(), dates.end());
}

// Goes through all encounters that could be the longest, by always leaving the stretch that ends first.
void for_each_encounter(const Instance& instance, const Interval& dates, std::span<const PersonId> people,
                        const std::function<void(const Encounter&)>& visit) {
  std::vector<std::span<const Interval>> rest;
  for (const PersonId person : people) {
    const std::vector<Interval>& hours = instance.people[person].hours;
    rest.emplace_back(std::ranges::upper_bound(hours, dates.begins, {}, &Interval::ends), hours.end());
  }
  while (!rest.empty() && std::ranges::all_of(rest, [&](const auto& hours) {
    return !hours.empty() && hours.front().begins < dates.ends;
  })) {
    Encounter encounter{.shared = dates};
    for (const auto& hours : rest) {
      encounter.stretches.push_back(hours.front());
      encounter.shared = {std::max(encounter.shared.begins, hours.front().begins),
                          std::min(encounter.shared.ends, hours.front().ends)};
    }
    visit(encounter);
    auto& earliest = *std::ranges::min_element(rest, {}, [](const auto& hours) { return hours.front().ends; });
    earliest = earliest.subspan(1);
  }
}

void for_each_encounter(const Instance& instance, const Meeting& meeting, std::span<const PersonId> people,
                        const std::function<void(const Encounter&)>& visit) {
  for (const Interval& time : open_times(instance, meeting)) for_each_encounter(instance, time, people, visit);
}

// "Ana works 09:00-17:00 in Los Angeles and Bo in Berlin"
Reason working_hours(const Instance& instance, std::span<const PersonId> people, const Encounter& encounter) {
  const bool has_zones =
      std::ranges::any_of(people, [&](PersonId person) { return !instance.people[person].zone.empty(); });
  const bool days_apart = encounter.length() < -kDay / 2;
  std::vector<Reason> parts;
  std::optional<std::tuple<Day, Seconds, Seconds>> before;
  for (std::size_t i = 0; i < people.size(); ++i) {
    const Person& person = instance.people[people[i]];
    const Calendar own = calendar_for(person, instance.calendar);
    const Reason::ClockTime from{own.wall_clock_at(encounter.stretches[i].begins)};
    const Reason::ClockTime to{own.wall_clock_at(encounter.stretches[i].ends)};
    const Day day = day_of(from.wall_clock);
    const std::tuple times(days_apart ? day : 0, from.wall_clock % kDay, to.wall_clock % kDay);
    Reason hours =
        days_apart ? because(Why::on_day_from_to, Reason::Date{day}, from, to) : because(Why::from_to, from, to);
    if (std::exchange(before, times) == times && has_zones) hours = {};
    parts.push_back(because(i == 0 ? Why::works : Why::also_works, person.id, hours,
                            has_zones ? because(Why::in_city, city_of(own.dates->zone)) : Reason()));
  }
  return because(Why::working_hours, parts);
}

Seconds whole_slots_in(const Calendar& calendar, const Interval& time, Seconds slot) {
  return std::max<Seconds>(0,
                           floor_to(time.ends - calendar.utc(0), slot) + floor_to(calendar.utc(0) - time.begins, slot));
}

// The longest usual slot that would hold the meeting more often in that time than the present one does.
std::optional<Seconds> finer_slot(const Calendar& calendar, const Meeting& meeting, const Interval& shared) {
  const Seconds length = meeting.time_at(0, calendar).ends - calendar.utc(0);
  const auto fits = [&](Seconds slot) { return whole_slots_in(calendar, shared, slot) / -floor_to(-length, slot); };
  for (const Seconds minutes : {60, 30, 15, 10, 5, 1}) {
    if (minutes * kMinute < calendar.duration(1) && fits(minutes * kMinute) > fits(calendar.duration(1)))
      return minutes;
  }
  return std::nullopt;
}

// Those who have no hours at all on their own date at that slot, as when they are away.
std::vector<std::string> who_has_the_day_off(const Instance& instance, std::span<const PersonId> people, Slot slot) {
  std::vector<std::string> names;
  for (const PersonId id : people) {
    const Person& person = instance.people[id];
    const Seconds clock = calendar_for(person, instance.calendar).wall_clock(slot);
    const Seconds midnight = instance.calendar.utc(slot) - (clock - floor_to(clock, kDay));
    const auto next = std::ranges::upper_bound(person.hours, midnight, {}, &Interval::ends);
    if (knows_hours(instance, id) && (next == person.hours.end() || next->begins >= midnight + kDay))
      names.push_back(person.id);
  }
  return names;
}

// Those who have every day off that those times touch.
std::vector<std::string> who_is_off_throughout(const Instance& instance, std::span<const PersonId> people,
                                               const std::vector<Interval>& times) {
  std::vector<std::string> names;
  for (const PersonId person : people) {
    const auto is_off = [&](const Interval& time) {
      const auto [first, end] = instance.calendar.touched_by(time);
      const auto is_a_day_off = [&](Slot slot) {
        return !who_has_the_day_off(instance, std::array{person}, slot).empty();
      };
      for (Slot slot = first; slot < end; slot += std::max(1, instance.calendar.slots_per_day / 2)) {
        if (!is_a_day_off(slot)) return false;
      }
      return first >= end || is_a_day_off(end - 1);
    };
    if (std::ranges::all_of(times, is_off)) names.push_back(instance.people[person].id);
  }
  return names;
}

}  // namespace

Reason how_hours_miss(const Instance& instance, const Meeting& meeting, std::span<const PersonId> people) {
  const Calendar& calendar = instance.calendar;
  if (!std::ranges::all_of(people, [&](PersonId id) { return knows_hours(instance, id); })) return {};
  const Interval dates = open_dates(instance, meeting);
  const Why from_now = from_now_on(instance, meeting);
  const Seconds length = meeting.time_at(0, calendar).ends - calendar.utc(0);
  if (dates.ends - dates.begins < length) return because(Why::dates_too_short, Reason::Length{length}, from_now);
  if (std::ranges::none_of(open_times(instance, meeting),
                           [&](const Interval& time) { return time.ends - time.begins >= length; }))
    return because(Why::own_hours_too_short, Reason::Length{length}, from_now);
  std::optional<Encounter> best;
  const auto keep_longest = [&](const Encounter& encounter) {
    if (!best || encounter.length() > best->length()) best = encounter;
  };
  bool fits = false;
  for_each_encounter(instance, meeting, people, [&](const Encounter& encounter) {
    keep_longest(encounter);
    fits =
        fits || whole_slots_in(calendar, encounter.shared, calendar.duration(1)) >= calendar.duration(meeting.length);
  });
  if (fits) return {};

  if (!best && meeting.hours) {
    if (const std::vector<std::string> off = who_is_off_throughout(instance, people, open_times(instance, meeting));
        !off.empty())
      return because(Why::away_in_own_hours, off);

    for_each_encounter(instance, dates, people, keep_longest);
    if (best) return because(Why::never_in_own_hours, working_hours(instance, people, *best));
  }
  if (!best && dates != meeting.within.value_or(dates) && who_is_off_throughout(instance, people, {dates}).empty())

    return because(Why::rest_outside_hours, from_now, names_of(instance, people));
  if (!best)
    return because(people.size() > 1 ? Why::not_all_work : Why::away_throughout, names_of(instance, people), from_now);
  Reason hours = working_hours(instance, people, *best);
  if (meeting.hours) hours = because(Why::working_hours_in_own, hours);
  if (best->length() < 0) return because(Why::hours_miss, hours, Reason::Length{-best->length()});
  if (best->length() == 0) return because(Why::hours_touch, hours);
  const Reason::Length shared{best->length()};
  const Reason::Date date{day_of(calendar.wall_clock(calendar.touched_by(best->shared).first))};
  if (best->length() < length)
    return because(Why::overlap_too_short, hours, people.size(), shared, date, Reason::Length{length});
  return because(Why::overlap_off_the_slots, hours, people.size(), shared, date,
                 finer_slot(calendar, meeting, best->shared).value_or(1));
}

Why from_now_on(const Instance& instance, const Meeting& meeting) {
  if (instance.calendar.utc(first_open_slot(instance, meeting)) <=
      std::max(instance.calendar.utc(0), dates_of(instance, meeting).begins))
    return Why::none;
  return meeting.notice.value_or(instance.plan.notice) > 0 ? Why::after_notice : Why::from_now;
}

Reason why_outside_hours(const Instance& instance, std::span<const PersonId> people, Slot start, Why time) {
  const std::vector<std::string> off = who_has_the_day_off(instance, people, start);
  return off.empty() ? because(Why::outside_hours, time, names_of(instance, people)) : because(Why::day_off, time, off);
}

Reason finer_slot_hint(const Instance& instance, const Meeting& meeting, std::span<const PersonId> people) {
  std::optional<Seconds> minutes;
  for_each_encounter(instance, meeting, people, [&](const Encounter& encounter) {
    if (!minutes) minutes = finer_slot(instance.calendar, meeting, encounter.shared);
  });
  return minutes ? because(Why::finer_slot_helps, *minutes) : Reason();
}

}  // namespace almanac
