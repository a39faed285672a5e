#pragma once

#include "common/compile/layout/default_likings.hpp"
#include "common/model/instance.hpp"
#include "common/team/habits.hpp"

namespace almanac {

// How one person likes each slot, as running totals, so that a meeting of any length costs two look-ups.
class SlotPreferences {
 public:
  // The calendar must outlive it.
  SlotPreferences(const Habits& habits, const Calendar& calendar);

  // 0 unless all of it is within their hours.
  double of(Slot start, Slot length) const {
    return off_[start + length] > off_[start] ? 0 : (total_[start + length] - total_[start]) / length;
  }
  // Nothing if it is outside their hours. The meeting has a priority.
  std::optional<Offer> offer_for(const MeetingDescription& meeting, Slot start) const;

  const std::vector<Slot>& avoided() const { return avoided_; }

 private:
  bool is_usually_off(Slot start, Slot length) const;

  const Calendar& calendar_;
  std::vector<double> total_;
  std::vector<int> off_;
  std::vector<Slot> avoided_;
  std::optional<DefaultLikings> defaults_;
  // By day of the calendar: how many slots later their clock usually is, beside the plan's, than on that day. Empty if
  // never.
  std::vector<Slot> usual_shifts_;
};

}  // namespace almanac
