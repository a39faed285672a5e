#include "common/compile/windows.hpp"

#include "common/time/intervals.hpp"

namespace almanac {

std::vector<Slot> public_window(const Instance& instance, const Meeting& meeting) {
  const Calendar& calendar = instance.calendar;
  if (meeting.pinned)
    return calendar.holds(*meeting.pinned, meeting.length) ? std::vector{*meeting.pinned} : std::vector<Slot>();
  // Outside the rest there is only the start that a meeting already has within the plan's notice.
  std::vector<bool> is_offered(calendar.slots());
  for (const Attendee& attendee : meeting.attendees) {
    for (const Offer& offer : attendee.offers) is_offered[offer.start] = true;
  }
  const Interval dates = dates_of(instance, meeting);
  const Slot first = calendar.dates ? first_open_slot(instance, meeting) : 0;
  std::vector<Slot> starts;
  for (Slot start = 0; calendar.holds(start, meeting.length); ++start) {
    const Interval time = meeting.time_at(start, calendar);
    const bool is_allowed = start >= first && !meeting.held && time.begins >= dates.begins && time.ends <= dates.ends &&
                            (!meeting.hours || contains(*meeting.hours, time));
    if (is_allowed || is_offered[start] || !calendar.dates) starts.push_back(start);
  }
  return starts;
}

}  // namespace almanac
