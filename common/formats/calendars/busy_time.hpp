#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "common/formats/calendars/zone.hpp"
#include "common/formats/source_text.hpp"
#include "common/model/calendar.hpp"
#include "common/model/plan_facts.hpp"
#include "common/model/seen_event.hpp"
#include "common/support/notices.hpp"

// When an iCalendar file makes its owner busy. docs/calendars.md states the policy.
namespace almanac {

struct CalendarOwner {
  Zone zone;  // For floating times and whole days.
  std::string address;
  std::set<std::string> own_uids;  // Besides those that end like almanac's: UIDs of events to set apart.
};

// The busy intervals in UTC: in order, merged, and clipped to the window.
std::vector<Interval> busy_time(const SourceText& source, const CalendarOwner& owner, const Interval& window,
                                const NoticeSink& notice = ignore_notice);

// A calendar's busy time, with the events that may be almanac's own invitations set apart.
struct CalendarContents {
  std::vector<Interval> busy;
  std::vector<SeenEvent> seen;
  std::vector<Decline> declined;  // Of those that are set apart. They name no person.

  void add(CalendarContents other);

  // In order and merged, without the `is_own` events.
  std::vector<Interval> all_busy(const std::function<bool(const SeenEvent&)>& is_own) const;
  // The slots that are busy, if `is_own` events are not: ascending. The calendar must have dates.
  std::vector<Slot> busy_slots(const Calendar& calendar, const std::function<bool(const SeenEvent&)>& is_own) const;
};

CalendarContents read_contents(const SourceText& source, const CalendarOwner& owner, const Interval& window,
                               const NoticeSink& notice = ignore_notice);

}  // namespace almanac
