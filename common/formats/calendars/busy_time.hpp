#pragma once

#include <set>
#include <string>
#include <vector>

#include "common/record/calendar_contents.hpp"
#include "common/support/notices.hpp"
#include "common/support/source_text.hpp"
#include "common/time/zones/zone.hpp"

// When an iCalendar file makes its owner busy. docs/calendars.md states the policy.
namespace almanac {

struct CalendarOwner {
  Zone zone;  // For floating times and whole days.
  std::string address;
  std::set<std::string> own_uids;  // Besides those that end like almanac's: UIDs of events to set apart.
  std::set<Interval> sent_times;   // Those of their invitations. An event at exactly such a time may be a copy.
  std::optional<Seconds> now;      // For telling how far ahead a published calendar reaches.
};

// The busy intervals in UTC: in order, merged, and clipped to the window.
std::vector<Interval> busy_time(const SourceText& source, const CalendarOwner& owner, const Interval& window,
                                const NoticeSink& notice = ignore_notice);

// The whole days on that zone's wall clock that any event touches, even one that is marked as free. Merged.
std::vector<Interval> days_with_events(const SourceText& source, const Zone& zone, const Interval& window);

CalendarContents read_contents(const SourceText& source, const CalendarOwner& owner, const Interval& window,
                               const NoticeSink& notice = ignore_notice);
// The same for a file that may be one of many in a calendar, and so is not judged by `tell_if_all_is_free`.
CalendarContents read_part(const SourceText& source, const CalendarOwner& owner, const Interval& window,
                           const NoticeSink& notice);

}  // namespace almanac
