#include "common/compile/layout/default_likings.hpp"

namespace almanac {
namespace {

// Each must outweigh the wish for focus, which would push meetings to the edges of the day.
constexpr double kAtTheDaysBeginning = 0.92;
constexpr double kAtTheDaysEnd = 0.85;
constexpr double kAtTheWeeksEnd = 0.85;
constexpr double kAtAnOddTime = 0.97;
constexpr double kLostByALateCheckIn = 0.35;

constexpr Seconds kEdgeOfADay = 30 * kMinute;
constexpr Seconds kEndOfAWeek = 2 * kHour;
constexpr Seconds kLongestShortDay = 4 * kHour;
constexpr int kLongestCheckIn = 30;  // In minutes.

// The weekday before their longest run of days off, and of several such the latest. Nothing if they have no day off.
std::optional<int> last_workday_of(const WeeklyHours& hours) {
  std::bitset<7> works;
  for (const WeeklyRange& range : hours) works |= range.days;
  std::optional<int> last;
  int longest = 1;
  for (int day = 0; day < 7; ++day) {
    int days_off = 0;
    while (works[day] && !works[(day + days_off + 1) % 7]) ++days_off;
    if (days_off >= longest) std::tie(last, longest) = std::pair(day, days_off);
  }
  return last;
}

// A stand-up or the like, which is about the day ahead.
bool is_a_check_in(const MeetingDescription& meeting) {
  return meeting.series && meeting.series->repeat.unit == Repeat::Unit::day && meeting.minutes <= kLongestCheckIn;
}

}  // namespace

DefaultLikings::DefaultLikings(const Habits& habits, const Calendar& calendar, const std::vector<bool>& is_stated) {
  if (!habits.days.comfort || habits.days.visitor) return;
  edges_.resize(calendar.slots() + 1);
  starts_.resize(calendar.slots());
  const auto mark = [&](const Interval& time, int Edges::*edge) {
    for (auto [slot, end] = calendar.touched_by(time); slot < end; ++slot)
      edges_[slot + 1].*edge = is_stated[slot] ? 0 : 1;
  };
  const std::optional<int> last_workday = last_workday_of(habits.hours.weekly);
  for (const DayHours& hours :
       hours_by_day(habits.hours, habits.zone, {calendar.utc(0), calendar.utc(calendar.slots())})) {
    const Interval day{hours.stretches.front().begins, hours.stretches.back().ends};
    if (day.ends - day.begins <= kLongestShortDay) continue;
    mark({day.begins, day.begins + kEdgeOfADay}, &Edges::day_begins);
    mark({day.ends - kEdgeOfADay, day.ends}, &Edges::day_ends);
    if (weekday_of(hours.day) == last_workday) mark({day.ends - kEndOfAWeek, day.ends}, &Edges::week_ends);
    const Seconds offset = habits.zone.offset_at(day.begins);
    for (auto [slot, end] = calendar.inside(day); slot < end; ++slot) {
      const Seconds time = calendar.utc(slot);
      starts_[slot] = {static_cast<double>(time - day.begins) / static_cast<double>(day.ends - day.begins),
                       (time + offset) % (30 * kMinute) != 0};
    }
  }
  for (Slot slot = 0; slot < calendar.slots(); ++slot) {
    for (int Edges::*edge : {&Edges::day_begins, &Edges::day_ends, &Edges::week_ends})
      edges_[slot + 1].*edge += edges_[slot].*edge;
  }
}

double DefaultLikings::factor_for(const MeetingDescription& meeting, Slot start) const {
  // A meeting with a visitor is arranged around them, and they would have to wait for a better time.
  if (edges_.empty() || meeting.has_a_visitor) return 1;
  const Edges& before = edges_[start];
  const Edges& after = edges_[start + meeting.length];
  double factor = starts_[start].is_odd ? kAtAnOddTime : 1;
  if (after.day_begins > before.day_begins) factor *= kAtTheDaysBeginning;
  if (after.day_ends > before.day_ends) factor *= kAtTheDaysEnd;
  if (after.week_ends > before.week_ends) factor *= kAtTheWeeksEnd;
  return is_a_check_in(meeting) ? factor * (1 - kLostByALateCheckIn * starts_[start].lateness) : factor;
}

}  // namespace almanac
