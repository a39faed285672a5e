#include "common/formats/plans/plan_series.hpp"

#include <regex>
#include <set>

#include "common/formats/plans/plan_values.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "common/time/cycle.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

std::optional<int> weeks_in(const std::string& words) {
  static const std::regex every(R"((?:every )?(\w+?)(?:nd|rd|th)?[ -]?(?:weeks?|weekly|w))");
  const std::map<std::string, int> numbers{{"one", 1},   {"other", 2}, {"bi", 2},   {"two", 2}, {"seco", 2},
                                           {"three", 3}, {"thi", 3},   {"four", 4}, {"six", 6}};
  if (words == "weekly" || words == "every week") return 1;
  if (words == "fortnightly" || words == "every fortnight") return 2;
  std::smatch match;
  if (!std::regex_match(words, match, every)) return std::nullopt;
  return numbers.contains(match.str(1)) ? numbers.at(match.str(1)) : parse_number<int>(match.str(1));
}

std::optional<Repeat> parse_repeat(const std::string& text) {
  const auto misspelt = [&] {
    return Misspelling(in_quotes(text) +
                       " is no way to repeat. Write daily, weekly, every 2 weeks, monthly, or days such as Mon, Thu; "
                       "for one weekday of a weekly meeting, add `hours`.");
  };
  if (text.size() > 100) throw misspelt();
  std::string words = folded(text);
  const std::set<std::string> never{"", "-", "no", "none", "never", "once", "off", "false"};
  if (never.contains(words)) return std::nullopt;
  if (words == "daily" || words == "every day") return Repeat{.unit = Repeat::Unit::day};
  if (words == "monthly" || words == "every month") return Repeat{.unit = Repeat::Unit::month};
  if (const std::optional<int> weeks = weeks_in(words)) {
    if (*weeks < 1 || *weeks > Repeat::kMostWeeks)
      throw Misspelling(
          fmt::format("a series may repeat every 1 to {} weeks. Correct the number.", Repeat::kMostWeeks));
    return Repeat{.weeks = *weeks};
  }
  if (words.starts_with("every ")) words.erase(0, 6);
  WeeklyHours days;
  try {
    days = parse_hours(words == "weekday" ? "weekdays" : replaced(words, "/", ","));
  } catch (const Misspelling&) {
    throw misspelt();
  }
  if (days.size() != 1 || days.front().names_times || days.front().days.none()) throw misspelt();
  return Repeat{.unit = Repeat::Unit::day, .weekdays = static_cast<std::uint8_t>(days.front().days.to_ulong())};
}

}  // namespace

std::optional<Repeat> read_repeat(const Field* field) {
  if (field == nullptr) return std::nullopt;
  Field whole = *field;
  if (field->kind == Field::Kind::list) {
    whole.kind = Field::Kind::text;
    for (const Field* item : field->items()) whole.text += (whole.text.empty() ? "" : ", ") + text_of(item);
  }
  return parsed(&whole, parse_repeat).value_or(std::nullopt);
}

void set_usual_days(Meeting& meeting, const Hours* own_hours, const Plan& plan, const PlanContext& context) {
  const Seconds begins = context.window.value_or(Interval()).begins;
  const Interval fortnight{begins, begins + 14 * kDay};
  std::vector<Interval> common{fortnight};
  std::bitset<7> on_own_clocks = 0b1111111;
  const auto narrow = [&](const WeeklyHours& weekly, const Zone& zone) {
    if (weekly.empty()) return;
    common = intersection(common, intervals_of({weekly}, zone, fortnight));
    std::bitset<7> days;
    for (const WeeklyRange& range : weekly) days |= range.days;
    on_own_clocks &= days;
  };
  // With nobody required, the first who is asked stands for the rest.
  for (const Attendee& attendee : meeting.attendees) {
    if (!attendee.optional || (meeting.required() == 0 && &attendee == &meeting.attendees.front()))
      narrow(plan.members[attendee.person].hours.weekly, plan.members[attendee.person].zone);
  }
  if (own_hours != nullptr) narrow(own_hours->weekly, context.zone);
  std::bitset<7> days;
  for (const Interval& stretch : common) {
    // Hours that run through midnight count for the day on which most of them lie, unless they fill whole days.
    const Seconds step = std::min(kDay, stretch.ends - stretch.begins);
    for (Seconds middle = stretch.begins + step / 2; middle < stretch.ends; middle += kDay) {
      if (step == kDay || (stretch.begins > fortnight.begins && stretch.ends < fortnight.ends))
        days.set(weekday_of(middle + context.zone.offset_at(middle)));
    }
  }
  // If their hours never meet, each occurrence is skipped with that reason.
  if (days.none()) days = on_own_clocks.any() ? on_own_clocks : ~days;
  meeting.series->repeat.weekdays = static_cast<std::uint8_t>(days.to_ulong());
}

void check_series_fit_the_grid(const Plan& plan, Problems& problems) {
  const Calendar& calendar = plan.instance.calendar;
  const bool keeps_the_clock = std::ranges::all_of(calendar.dates->offsets, [&](const Dates::Offset& offset) {
    return (offset.seconds - calendar.dates->offsets.front().seconds) % calendar.duration(1) == 0;
  });
  for (const MeetingId id : plan.requests.ids()) {
    const std::optional<Recurrence>& series = plan.instance.meetings[id].series;
    if (!series) continue;
    if (!keeps_the_clock)
      return problems.add(plan.requests[id].repeat_at,
                          "after the clock changes, no slot begins at the same time of day, so a series could not keep "
                          "its time. Use a `slot` of 15m or 30m.");
    const Cycle cycle(calendar, series->repeat);
    if (series->standing && cycle.time_at(cycle.position_of(*series->standing)) != series->standing)
      problems.add(plan.requests[id].pinned_at, "pin it to a time at which a slot begins, or use a finer `slot`.");
  }
}

}  // namespace almanac
