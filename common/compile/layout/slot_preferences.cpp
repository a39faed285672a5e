#include "common/compile/layout/slot_preferences.hpp"
#include "common/support/lists.hpp"
#include "common/time/intervals.hpp"

#include <array>
#include <cmath>

namespace almanac {
namespace {

constexpr double kPreferred = 1;
constexpr double kOrdinary = 0.6;
constexpr double kAvoided = 0.2;
constexpr double kLostByTheEnd = 0.2;  // Sooner is better.
constexpr double kUsuallyOff = 0.2;
constexpr std::array kWeightsByPriority{0.25, 0.5, 1.0, 1.0};

// What the meeting's own row says counts as a person's likes would, beside the best start that there is.
double own_liking(const MeetingDescription& meeting, Slot start, const Calendar& calendar) {
  if (meeting.prefers.empty() && meeting.avoids.empty()) return 1;
  const Interval time = meeting.time_at(start, calendar);
  const double best = meeting.prefers.empty() ? kOrdinary : kPreferred;
  const auto avoided = std::ranges::upper_bound(meeting.avoids, time.begins, {}, &Interval::ends);
  if (avoided != meeting.avoids.end() && avoided->begins < time.ends) return kAvoided / best;
  return (contains(meeting.prefers, time) ? kPreferred : kOrdinary) / best;
}

// Countries change their clocks on different days, so for some weeks two zones are an hour nearer or further than
// usual.
std::vector<Slot> usual_shifts_of(const Zone& zone, const Calendar& calendar) {
  const std::optional<Zone> plans =
      zone.name() == calendar.dates->zone ? std::nullopt : Zone::named(calendar.dates->zone);
  if (!plans) return {};
  const auto lead_at = [&](Seconds time) { return zone.offset_at(time) - plans->offset_at(time); };
  std::vector<int> leads(12);
  for (int month = 0; month < 12; ++month) leads[month] = lead_at(calendar.utc(0) + month * 30 * kDay);
  const int usual = commonest(leads);
  // A lead that holds for a whole season is no exception.
  if (std::ranges::count(leads, usual) < 10) return {};
  std::vector<Slot> shifts;
  shifts.reserve(calendar.days);

  for (int day = 0; day < calendar.days; ++day)
    shifts.push_back(
        static_cast<Slot>((usual - lead_at(calendar.utc(0) + day * kDay + kDay / 2)) / calendar.duration(1)));
  return shifts;
}

}  // namespace

SlotPreferences::SlotPreferences(const Habits& habits, const Calendar& calendar)
    : calendar_(calendar),
      total_(calendar.slots() + 1),
      off_(total_.size()),
      usual_shifts_(usual_shifts_of(habits.zone, calendar)) {
  const Interval window{calendar.utc(0), calendar.utc(calendar.slots())};
  std::vector<double> liking(calendar.slots());
  const auto paint = [&](const Hours& hours, double value, bool if_touched) {
    for (const Interval& interval : intervals_of(hours, habits.zone, window)) {
      const auto [first, end] = calendar.touched_by(interval);
      for (Slot slot = first; slot < end; ++slot) {
        const bool inside = calendar.utc(slot) >= interval.begins && calendar.utc(slot + 1) <= interval.ends;
        if ((inside || if_touched) && (&hours == &habits.hours || liking[slot] > 0)) liking[slot] = value;
      }
    }
  };
  paint(habits.hours, kOrdinary, false);
  if (!habits.prefers_before_avoids) paint(habits.prefers, kPreferred, false);
  paint(habits.avoids, kAvoided, true);
  if (habits.prefers_before_avoids) paint(habits.prefers, kPreferred, false);
  defaults_.emplace(habits, calendar, mapped(liking, [](double value) { return value != kOrdinary; }));
  for (Slot slot = 0; slot < calendar.slots(); ++slot) {
    total_[slot + 1] = total_[slot] + liking[slot];
    if (liking[slot] == kAvoided) avoided_.push_back(slot);
    off_[slot + 1] = off_[slot] + (liking[slot] == 0 ? 1 : 0);
  }
}

bool SlotPreferences::is_usually_off(Slot start, Slot length) const {
  const Slot shift = usual_shifts_.empty() ? 0 : usual_shifts_[start / calendar_.slots_per_day];
  return shift != 0 && calendar_.holds(start + shift, length) && of(start + shift, length) == 0;
}

std::optional<Offer> SlotPreferences::offer_for(const MeetingDescription& meeting, Slot start) const {
  const double liking = of(start, meeting.length);
  if (liking <= 0) return std::nullopt;
  const Slot slots = calendar_.slots();
  const double weight = kWeightsByPriority.at(static_cast<std::size_t>(*meeting.priority));
  // A series is no sooner for meeting on Mondays.
  const double soonness = 1 - (meeting.series ? kLostByTheEnd / 2 : kLostByTheEnd * start / slots);
  // A standing time that suits them only while two clocks are out of step would have to change within weeks.
  const bool will_not_last =
      meeting.series && meeting.series->repeat.zone.empty() && is_usually_off(start, meeting.length);
  const double value = weight * liking * soonness * (will_not_last ? kUsuallyOff : 1) *
                       defaults_->factor_for(meeting, start) * own_liking(meeting, start, calendar_);
  return Offer{start, to_preference(std::round(value * 1e6) / 1e6)};
}

}  // namespace almanac
