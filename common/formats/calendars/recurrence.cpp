#include "common/formats/calendars/recurrence.hpp"

#include <libical/ical.h>

#include <algorithm>
#include <array>
#include <memory>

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

// Of one interval; 0 for months and years, which vary.
Seconds period_of(const icalrecurrencetype& rule) {
  constexpr std::array<Seconds, 5> kPeriods{1, kMinute, kHour, kDay, 7 * kDay};
  return rule.freq < ICAL_MONTHLY_RECURRENCE ? kPeriods.at(rule.freq) * rule.interval : 0;
}

// COUNT and UNTIL are taken out and applied here: libical does not count the first start, nor know its zone.
struct RuleParts {
  explicit RuleParts(const std::string& text) {
    for (const std::string& item : split(text, ';')) {
      const std::string part(trimmed(item));
      if (part.starts_with("COUNT=")) {
        count = parse_number<Seconds>(part.substr(6));
        sound = sound && count > 0;
      } else if (part.starts_with("UNTIL=")) {
        until = parse_stamp(part.substr(6));
        sound = sound && until;
      } else if (!part.empty() && !part.starts_with("X-") && part != "RSCALE=GREGORIAN") {
        pattern += (pattern.empty() ? "" : ";") + part;
      }
    }
  }

  std::string pattern;
  std::optional<Seconds> count;
  std::optional<Stamp> until;
  bool sound = true;
};

bool is_past(const Stamp& until, Seconds wall_clock, const Zone& zone) {
  if (until.is_date) return wall_clock >= until.wall_clock + kDay;
  return (until.floats || wall_clock + kDay < until.wall_clock ? wall_clock : zone.to_utc(wall_clock)) >
         until.wall_clock;
}

}  // namespace

std::vector<Seconds> Recurrences::expand(const Rule& rule, const Stamp& first, const Interval& range) {
  const RuleParts parts(rule.text);
  icalrecurrencetype pattern = icalrecurrencetype_from_string(parts.pattern.c_str());
  const std::unique_ptr<char, void (*)(void*)> scale(pattern.rscale, std::free);
  if (!parts.sound || pattern.freq == ICAL_NO_RECURRENCE || pattern.interval < 1)
    fail(rule, "this RRULE cannot be read. Correct it, or export the calendar again.");
  const Seconds last = std::min(range.ends, parts.until ? parts.until->wall_clock + 2 * kDay : INT64_MAX);
  if (last < range.begins || last < first.wall_clock) return {};
  const Seconds period = period_of(pattern);
  if (period > 0 && pattern.by_set_pos[0] != ICAL_RECURRENCE_ARRAY_MAX)
    fail(rule, "BYSETPOS is read only in monthly and yearly rules. Write this series another way.");

  // Whole periods can be skipped, unless the starts in them have to be counted.
  const Seconds skipped =
      period > 0 && !parts.count
          ? std::max<Seconds>(
                0, (range.begins - 8 * kDay * static_cast<int>(period >= kDay) - first.wall_clock) / period - 1) *
                period
          : 0;
  Seconds steps = 0;
  const bool sifts = period > 0 && parts.pattern.find("BY") != std::string::npos;  // libical then steps unseen.
  if (sifts && period < kDay) spend(rule, (last - first.wall_clock - skipped) / period, steps);
  pattern.until = floating(last, false);
  const std::unique_ptr<icalrecur_iterator, void (*)(icalrecur_iterator*)> iterator(
      icalrecur_iterator_new(pattern,
                             floating(first.wall_clock + skipped, first.is_date && !(period > 0 && period < kDay))),
      icalrecur_iterator_free);
  if (!iterator)
    fail(rule, "this RRULE contradicts itself, or names no date that exists. Correct it, or delete the series.");

  std::vector<Seconds> starts;
  for (Seconds count = 1; count < parts.count.value_or(INT64_MAX);) {
    const icaltimetype next = icalrecur_iterator_next(iterator.get());
    const auto start = next.is_date != 0
                           ? CivilTime{next.year, next.month, next.day}.seconds()
                           : CivilTime{next.year, next.month, next.day, next.hour, next.minute, next.second}.seconds();
    if (!start || *start > last || (parts.until && is_past(*parts.until, *start, *first.zone))) break;
    spend(rule, 1, steps);
    if (*start <= first.wall_clock) continue;
    ++count;
    if (*start >= range.begins) starts.push_back(*start);
  }
  return starts;
}

void Recurrences::spend(const Rule& rule, Seconds steps, Seconds& of_this_rule) {
  of_this_rule += steps;
  steps_ += steps;
  if (of_this_rule <= kMostStepsInRule && steps_ <= kMostStepsInFile) return;
  fail(rule,
       fmt::format(
           "this series repeats past the limit of {} times, or {} in a file. End it, or replace it by one long event.",
           with_commas(kMostStepsInRule), with_commas(kMostStepsInFile)));
}

void Recurrences::fail(const Rule& rule, const std::string& problem) const {
  throw InputError("{}:{}: {}", file_, rule.line, problem);
}

}  // namespace almanac
