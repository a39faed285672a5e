#include "common/planning/missed_hours.hpp"

#include <fmt/format.h>

#include "common/display/time_text.hpp"
#include "common/model/intervals.hpp"
#include "common/planning/names.hpp"
#include "common/planning/past.hpp"
#include "common/support/text.hpp"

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
  Interval dates = meeting.within.value_or(instance.plan.period(instance.calendar));
  dates.begins = std::max(dates.begins, instance.calendar.utc(first_open_slot(instance)));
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
std::string hours_text(const Instance& instance, std::span<const PersonId> people, const Encounter& encounter) {
  const bool has_zones =
      std::ranges::any_of(people, [&](PersonId person) { return !instance.people[person].zone.empty(); });
  const bool days_apart = encounter.length() < -kDay / 2;
  std::vector<std::string> parts;
  std::string before;
  for (std::size_t i = 0; i < people.size(); ++i) {
    const Person& person = instance.people[people[i]];
    const Calendar own = calendar_for(person, instance.calendar);
    const Interval& stretch = encounter.stretches[i];
    const std::string hours =
        fmt::format("{}{}-{}", days_apart ? day_text(own, own.touched_by(stretch).first) + ' ' : "",
                    clock_text_at(own, stretch.begins), clock_text_at(own, stretch.ends));
    parts.push_back(person.id + (i == 0 ? " works" : "") + (hours == before && has_zones ? "" : ' ' + hours) +
                    (has_zones ? " in " + city_of(own.dates->zone) : ""));
    before = hours;
  }
  return listed(parts, 6);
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

}  // namespace

std::optional<std::string> how_hours_miss(const Instance& instance, const Meeting& meeting,
                                          std::span<const PersonId> people) {
  const Calendar& calendar = instance.calendar;
  if (!std::ranges::all_of(people, [&](PersonId id) { return knows_hours(instance, id); })) return std::nullopt;
  const Interval dates = open_dates(instance, meeting);
  const std::string from_now = from_now_text(instance);
  const Seconds length = meeting.time_at(0, calendar).ends - calendar.utc(0);
  if (dates.ends - dates.begins < length)
    return fmt::format("it takes {}, which its dates do not leave{}", duration_text(length), from_now);
  if (std::ranges::none_of(open_times(instance, meeting),
                           [&](const Interval& time) { return time.ends - time.begins >= length; }))
    return fmt::format("it takes {}, which its `hours` do not leave within its dates{}", duration_text(length),
                       from_now);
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
  if (fits) return std::nullopt;

  if (!best && meeting.hours) {
    for_each_encounter(instance, dates, people, keep_longest);
    if (best) return hours_text(instance, people, *best) + ", and never within its `hours`";
  }
  if (!best && dates != meeting.within.value_or(dates))
    return fmt::format("what is left of its dates{} is outside the hours of {}", from_now, names_of(instance, people));
  if (!best && people.size() > 1)
    return fmt::format("{} do not all work within its dates{}", names_of(instance, people), from_now);
  if (!best)
    return fmt::format("{} is away, or has no working hours, within its dates{}", instance.people[people.front()].id,
                       from_now);
  const std::string hours = (meeting.hours ? "within its `hours`, " : "") + hours_text(instance, people, *best);
  if (best->length() < 0) return fmt::format("{}; they miss by {}", hours, duration_text(-best->length()));
  if (best->length() == 0) return hours + "; one's hours end just as the other's begin";
  const std::string shared = fmt::format("{}; {} {}{} on {}", hours, people.size() == 1 ? "that leaves" : "they share",
                                         best->length() < length ? "at most " : "", duration_text(best->length()),
                                         day_text(calendar, calendar.touched_by(best->shared).first));
  if (best->length() < length) return fmt::format("{}, and it takes {}", shared, duration_text(length));
  return fmt::format("{}, but the slots do not fit into that. Use a finer `slot`, such as {}m", shared,
                     finer_slot(calendar, meeting, best->shared).value_or(1));
}

std::string from_now_text(const Instance& instance) {
  if (first_open_slot(instance) == 0) return "";
  return instance.plan.notice > 0 ? " after the plan's `notice`" : " from now on";
}

std::string why_outside_hours(const Instance& instance, std::span<const PersonId> people, Slot start,
                              const char* time) {
  const std::vector<std::string> off = who_has_the_day_off(instance, people, start);
  if (off.empty()) return fmt::format("{} is outside the hours of {}", time, names_of(instance, people));
  return fmt::format("{} is on a day when {} {} away or not working", time, listed(off, kMostNames),
                     is_or_are(off.size()));
}

std::string finer_slot_hint(const Instance& instance, const Meeting& meeting, std::span<const PersonId> people) {
  std::optional<Seconds> minutes;
  for_each_encounter(instance, meeting, people, [&](const Encounter& encounter) {
    if (!minutes) minutes = finer_slot(instance.calendar, meeting, encounter.shared);
  });
  return minutes ? fmt::format("; a finer `slot`, such as {}m, would give it more time", *minutes) : "";
}

}  // namespace almanac
