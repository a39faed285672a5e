#pragma once

#include <deque>
#include <set>

#include "common/formats/calendars/appointments.hpp"
#include "common/formats/calendars/recurrence.hpp"
#include "common/formats/calendars/zone_table.hpp"
#include "common/support/notices.hpp"

namespace almanac {

// Works out when the events of a file take place within a window, one UID at a time.
//
// An event that cannot be read is an error if it could touch the window, and is passed over if not. So nothing that
// is unreadable ever becomes free time. What had to be assumed about an event in the window is told once.
class SeriesExpander {
 public:
  using Events = std::vector<const Appointment*>;

  SeriesExpander(const std::string& file, const FileZones& zones, const Interval& window, NoticeSink notice)
      : file_(file), zones_(zones), window_(window), notice_(std::move(notice)), recurrences_(file) {}

  // Adds the times of all events of one UID, clipped to the window and in no order.
  void add_times(const Events& events, std::vector<Interval>& times);

 private:
  Events without_unreadable(const Events& events, const Events& masters);
  bool could_touch_window(const Appointment& event, const Events& masters);
  bool touches_window(const Interval& time) const { return time.begins < window_.ends && time.ends > window_.begins; }
  void tell_assumptions(const Events& events);

  std::string file_;
  const FileZones& zones_;
  Interval window_;
  NoticeSink notice_;
  Recurrences recurrences_;
  std::set<const Zone*> told_zones_;
  bool told_of_reversal_ = false;
};

// In the order of their first events. An event without a UID is alone.
std::vector<SeriesExpander::Events> grouped_by_uid(const std::deque<Appointment>& events);

}  // namespace almanac
