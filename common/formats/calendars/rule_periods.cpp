#include "common/formats/calendars/rule_periods.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <set>
#include <span>

#include "common/support/lists.hpp"

namespace almanac {
namespace {

using Frequency = RecurrenceRule::Frequency;
constexpr Seconds kWeek = 7 * kDay;

Seconds month_number(Seconds time) {
  const CivilTime civil = CivilTime::of(time);
  return Seconds{civil.year} * 12 + civil.month - 1;
}

Seconds start_of_month(Seconds number) {
  const std::chrono::year_month month = std::chrono::year(0) / 1 + std::chrono::months(number);
  return std::chrono::sys_days(month / 1).time_since_epoch().count() * kDay;
}

Seconds start_of_week(Seconds time, int week_start) {
  return floor_to(time, kDay) - (weekday_of(time) - week_start + 7) % 7 * kDay;
}

bool allows(const std::vector<int>& list, Seconds number) {
  return list.empty() || std::ranges::binary_search(list, number);
}

// The place of a day or a week within its month or year, counted from both ends.
struct Ordinal {
  Ordinal(Seconds time, const Interval& whole, Seconds step)
      : forward(static_cast<int>((time - whole.begins) / step + 1)),
        backward(static_cast<int>(-((whole.ends - 1 - time) / step) - 1)) {}
  bool is_in(const std::vector<int>& list) const { return allows(list, forward) || allows(list, backward); }

  int forward;
  int backward;
};

}  // namespace

RulePeriods::RulePeriods(RecurrenceRule rule, const Stamp& first)
    : rule_(std::move(rule)), in_months_(rule_.frequency >= Frequency::monthly) {
  constexpr std::array<Seconds, 7> kUnits{1, kMinute, kHour, kDay, kWeek, 1, 12};
  unit_ = kUnits.at(static_cast<std::size_t>(rule_.frequency));
  origin_ = rule_.frequency == Frequency::weekly
                ? start_of_week(first.wall_clock, rule_.week_start)
                : floor_to(in_months_ ? month_number(first.wall_clock) : first.wall_clock, unit_);
  fill_in_from(first);
  const std::vector<int> none{0};
  for (const int hour : rule_.frequency > Frequency::hourly ? rule_.hours : none) {
    for (const int minute : rule_.frequency > Frequency::minutely ? rule_.minutes : none) {
      for (const int second : rule_.frequency > Frequency::secondly ? rule_.seconds : none) {
        // Without leap seconds, second 60 is a time that does not exist.
        if (second < 60) offsets_.push_back(hour * kHour + minute * kMinute + second);
      }
    }
  }
}

// What the rule leaves open is as in the first start.
void RulePeriods::fill_in_from(const Stamp& first) {
  const CivilTime civil = CivilTime::of(first.wall_clock);
  const auto fill_clock = [&](std::vector<int>& list, Frequency own, int value) {
    if (first.is_date) list.clear();
    if (list.empty() && rule_.frequency > own) list = {value};
  };
  fill_clock(rule_.hours, Frequency::hourly, civil.hour);
  fill_clock(rule_.minutes, Frequency::minutely, civil.minute);
  fill_clock(rule_.seconds, Frequency::secondly, std::min(civil.second, 59));
  if (!in_months_) {
    for (RecurrenceRule::Weekday& weekday : rule_.weekdays) weekday.ordinal = 0;
  }
  if (rule_.frequency < Frequency::weekly || !rule_.weekdays.empty() || !rule_.month_days.empty() ||
      !rule_.year_days.empty())
    return;
  if (rule_.frequency == Frequency::weekly || !rule_.weeks.empty()) {
    rule_.weekdays = {{weekday_of(first.wall_clock)}};
    return;
  }
  rule_.month_days = {civil.day};
  if (rule_.frequency == Frequency::yearly && rule_.months.empty()) rule_.months = {civil.month};
}

Seconds RulePeriods::period_at(Seconds wall_clock) const {
  static const Interval dates{start_of_month(12), start_of_month(Seconds{12} * 10'000)};
  wall_clock = std::clamp(wall_clock, dates.begins, dates.ends);
  return std::max<Seconds>(0,
                           ((in_months_ ? month_number(wall_clock) : wall_clock) - origin_) / (unit_ * rule_.interval));
}

Seconds RulePeriods::add_starts(Seconds period, std::vector<Seconds>& starts) const {
  const Seconds begins = origin_ + period * rule_.interval * unit_;
  std::vector<Seconds> bases;
  if (in_months_) {
    for (Seconds month = begins; month < begins + unit_; ++month) {
      if (allows(rule_.months, month % 12 + 1))
        add_days(start_of_month(month), (start_of_month(month + 1) - start_of_month(month)) / kDay, bases);
    }
  } else if (unit_ >= kDay) {
    add_days(begins, unit_ / kDay, bases);
  } else if (const Seconds chance = next_chance(begins); chance > begins) {
    return std::max(period, period_at(chance - 1)) + 1;
  } else {
    bases.push_back(begins);
  }
  const Seconds size = std::ssize(bases) * std::ssize(offsets_);
  const auto start_at = [&](Seconds index) {
    return bases[index / std::ssize(offsets_)] + offsets_[index % std::ssize(offsets_)];
  };
  for (Seconds index = 0; index < size && rule_.positions.empty(); ++index) starts.push_back(start_at(index));
  std::set<Seconds> picked;
  for (const int position :
       std::span(std::ranges::lower_bound(rule_.positions, -size), std::ranges::upper_bound(rule_.positions, size)))
    picked.insert(start_at(position > 0 ? position - 1 : size + position));
  starts.insert(starts.end(), picked.begin(), picked.end());
  return period + 1;
}

void RulePeriods::add_days(Seconds begins, Seconds days, std::vector<Seconds>& bases) const {
  for (Seconds midnight = begins; midnight < begins + days * kDay; midnight += kDay) {
    if (has_day(midnight)) bases.push_back(midnight);
  }
}

bool RulePeriods::has_day(Seconds midnight) const {
  const int day = weekday_of(midnight);
  const std::span weekdays(std::ranges::lower_bound(rule_.weekdays, day, {}, &RecurrenceRule::Weekday::day),
                           std::ranges::upper_bound(rule_.weekdays, day, {}, &RecurrenceRule::Weekday::day));
  if (weekdays.empty() && !rule_.weekdays.empty()) return false;
  const Seconds number = month_number(midnight);
  const Interval month{start_of_month(number), start_of_month(number + 1)};
  if (!allows(rule_.months, number % 12 + 1) || !Ordinal(midnight, month, kDay).is_in(rule_.month_days)) return false;
  const Interval year{start_of_month(number / 12 * 12), start_of_month(number / 12 * 12 + 12)};
  if (!Ordinal(midnight, year, kDay).is_in(rule_.year_days) || (!rule_.weeks.empty() && !has_week_of(midnight)))
    return false;
  const Ordinal nth(midnight, rule_.frequency == Frequency::yearly && rule_.months.empty() ? year : month, kWeek);
  return weekdays.empty() || std::ranges::any_of(weekdays, [&](const RecurrenceRule::Weekday& weekday) {
           return weekday.ordinal == 0 || weekday.ordinal == nth.forward || weekday.ordinal == nth.backward;
         });
}

// A week belongs to the year that has four of its days, and so to that of its fourth day.
bool RulePeriods::has_week_of(Seconds midnight) const {
  const Seconds fourth = start_of_week(midnight, rule_.week_start) + 3 * kDay;
  const Seconds january = month_number(fourth) / 12 * 12;
  return Ordinal(fourth, {start_of_month(january), start_of_month(january + 12)}, kWeek).is_in(rule_.weeks);
}

Seconds RulePeriods::next_chance(Seconds begins) const {
  const Seconds midnight = floor_to(begins, kDay);
  const Seconds clock = begins - midnight;
  if (!has_day(midnight)) return midnight + kDay;
  if (!allows(rule_.hours, clock / kHour)) return floor_to(begins, kHour) + kHour;
  if (unit_ <= kMinute && !allows(rule_.minutes, clock / kMinute % 60)) return floor_to(begins, kMinute) + kMinute;
  if (unit_ > 1 || allows(rule_.seconds, clock % 60)) return begins;
  const auto next = std::ranges::upper_bound(rule_.seconds, clock % 60);
  return floor_to(begins, kMinute) + (next == rule_.seconds.end() ? kMinute : *next);
}

}  // namespace almanac
