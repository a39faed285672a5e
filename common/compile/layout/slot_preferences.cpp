#include "common/compile/layout/slot_preferences.hpp"

#include <array>
#include <cmath>

namespace almanac {
namespace {

constexpr double kPreferred = 1;
constexpr double kOrdinary = 0.6;
constexpr double kAvoided = 0.2;
constexpr double kLostByTheEnd = 0.2;  // Sooner is better.
constexpr std::array kWeightsByPriority{0.25, 0.5, 1.0, 1.0};

}  // namespace

SlotPreferences::SlotPreferences(const Habits& habits, const Calendar& calendar)
    : total_(calendar.slots() + 1), off_(total_.size()) {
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
  paint(habits.prefers, kPreferred, false);
  paint(habits.avoids, kAvoided, true);
  for (Slot slot = 0; slot < calendar.slots(); ++slot) {
    total_[slot + 1] = total_[slot] + liking[slot];
    if (liking[slot] == kAvoided) avoided_.push_back(slot);
    off_[slot + 1] = off_[slot] + (liking[slot] == 0 ? 1 : 0);
  }
}

std::optional<Offer> SlotPreferences::offer_for(const MeetingDescription& meeting, Slot start) const {
  const auto slots = static_cast<Slot>(total_.size() - 1);
  const double weight = kWeightsByPriority.at(static_cast<std::size_t>(*meeting.priority));
  // A series is no sooner for meeting on Mondays.
  const double soonness = 1 - (meeting.series ? kLostByTheEnd / 2 : kLostByTheEnd * start / slots);
  const double value = weight * of(start, meeting.length) * soonness;
  if (value <= 0) return std::nullopt;
  return Offer{start, to_preference(std::round(value * 1e6) / 1e6)};
}

}  // namespace almanac
