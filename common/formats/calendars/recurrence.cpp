#include "common/formats/calendars/recurrence.hpp"

#include <libical/ical.h>

#include <algorithm>

#include "common/formats/calendars/rule_periods.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr Seconds kMostStepsInRule = 200'000;
constexpr Seconds kMostStepsInFile = 2'000'000;

icaltimetype floating(Seconds wall_clock, bool is_date) {
  const CivilTime civil = CivilTime::of(wall_clock);
  return {.year = civil.year,
          .month = civil.month,
          .day = civil.day,
          .hour = civil.hour,
          .minute = civil.minute,
          .second = civil.second,
          .is_date = is_date ? 1 : 0};
}

bool is_past(const Stamp& until, Seconds wall_clock, const Zone& zone) {
  if (until.is_date) return wall_clock >= until.wall_clock + kDay;
  return (until.floats || wall_clock + kDay < until.wall_clock ? wall_clock : zone.to_utc(wall_clock)) >
         until.wall_clock;
}

}  // namespace

std::vector<Seconds> Recurrences::expand(const Rule& rule, const Stamp& first, const Interval& range) {
  RecurrenceRule parts(rule.text);
  if (rule.last_day) parts.until = Stamp{.wall_clock = *rule.last_day, .is_date = true};
  const Seconds last = std::min(range.ends, parts.until ? parts.until->wall_clock + 2 * kDay : kForever);
  if (last < range.begins || last < first.wall_clock) return {};
  if (!parts.sound) refuse_unreadable(rule.line);
  std::vector<Seconds> starts;
  Seconds count = 1;  // The first start counts, even if it does not fit the rule.
  const Collector collect = [&](Seconds start) {
    if (start <= first.wall_clock) return true;
    if (start > last || ++count > parts.count.value_or(INT64_MAX) ||
        (parts.until && is_past(*parts.until, start, *first.zone)))
      return false;
    if (start >= range.begins) starts.push_back(start);
    return true;
  };
  steps_of_rule_ = 0;
  if (parts.scaled.empty()) {
    expand_gregorian(parts, rule.line, first, {range.begins, last}, collect);
  } else {
    expand_scaled(parts, rule.line, first, {range.begins, last}, collect);
  }
  return starts;
}

void Recurrences::expand_gregorian(const RecurrenceRule& rule, std::size_t line, const Stamp& first,
                                   const Interval& range, const Collector& collect) {
  const RulePeriods periods(rule, first);
  spend(line, periods.starts_in_a_base() / 16);
  // Without BYSETPOS, one period's starts could be far more than the limit.
  if (rule.positions.empty() && rule.frequency > RecurrenceRule::Frequency::daily &&
      periods.starts_in_a_base() > kMostStepsInRule / 16)
    refuse_runaway(line);
  const Seconds last = periods.period_at(range.ends);
  std::vector<Seconds> starts;
  // Whole periods can be skipped, unless the starts in them have to be counted.
  for (Seconds period = rule.count ? 0 : periods.period_at(range.begins); period <= last; starts.clear()) {
    period = periods.add_starts(period, starts);
    spend_on_rule(line, std::max(periods.steps_in_a_period(), std::ssize(starts)));
    for (const Seconds start : starts) {
      if (!collect(start)) return;
    }
  }
}

void Recurrences::expand_scaled(const RecurrenceRule& rule, std::size_t line, const Stamp& first, const Interval& range,
                                const Collector& collect) {
  constexpr Seconds kStepsInAYear = 400;  // libical searches unseen, and ICU's calendars are slow.
  constexpr Seconds kLongestYear = 390 * kDay;
  icalrecurrencetype pattern = icalrecurrencetype_from_string(rule.scaled.c_str());
  const std::unique_ptr<char, void (*)(void*)> scale(pattern.rscale, std::free);
  // These are the birthdays and feasts that RFC 7529 shows, and that libical has been checked on.
  const bool is_plain = rule.frequency >= RecurrenceRule::Frequency::monthly &&
                        std::ranges::none_of(split(rule.scaled, ';'), [](const std::string& part) {
                          return part.starts_with("BY") && !part.starts_with("BYMONTH");
                        });
  if (pattern.freq == ICAL_NO_RECURRENCE || !is_plain) refuse_unreadable(line);
  const bool skips = !rule.count && rule.interval == 1 && range.begins - kLongestYear > first.wall_clock;
  const Seconds from = skips ? range.begins - kLongestYear : first.wall_clock;
  spend_on_rule(line, kStepsInAYear * (1 + (range.ends - from) / kLongestYear));
  pattern.until = floating(range.ends, false);
  const std::unique_ptr<icalrecur_iterator, void (*)(icalrecur_iterator*)> iterator(
      icalrecur_iterator_new(pattern, floating(first.wall_clock, first.is_date)), icalrecur_iterator_free);
  if (!iterator || (skips && icalrecur_iterator_set_start(iterator.get(), floating(from, first.is_date)) == 0))
    refuse_unreadable(line);
  for (;;) {
    const icaltimetype next = icalrecur_iterator_next(iterator.get());
    const auto day = CivilTime{next.year, next.month, next.day}.seconds();
    spend_on_rule(line, 1);
    if (!day || !collect(*day + first.wall_clock - floor_to(first.wall_clock, kDay))) return;
  }
}

void Recurrences::spend(std::size_t line, Seconds steps) {
  if ((steps_ += steps) > kMostStepsInFile) refuse_runaway(line);
}

void Recurrences::spend_on_rule(std::size_t line, Seconds steps) {
  spend(line, steps);
  if ((steps_of_rule_ += steps) > kMostStepsInRule) refuse_runaway(line);
}

void Recurrences::refuse_unreadable(std::size_t line) const {
  throw InputError("{}:{}: this RRULE cannot be read. Correct it, or export the calendar again.", file_, line);
}

void Recurrences::refuse_runaway(std::size_t line) const {
  throw InputError(
      "{}:{}: this series repeats past the limit of {} times, or {} in a file. End it, or replace it by one long "
      "event.",
      file_, line, with_commas(kMostStepsInRule), with_commas(kMostStepsInFile));
}

}  // namespace almanac
