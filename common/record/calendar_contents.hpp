#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>

#include "common/model/previous.hpp"
#include "common/model/seen_event.hpp"
#include "common/support/notices.hpp"

namespace almanac {

// A checksum that is the same whatever the letter case and the spaces around it, and in every release.
std::size_t hash_of_title(std::string_view title);

// How far beyond a plan's dates almanac looks for its own events.
constexpr Seconds kShownBefore = 7 * kDay;
constexpr Seconds kShownAfter = 366 * kDay;

// A calendar's busy time, with the events that may be almanac's own invitations set apart.
struct CalendarContents {
  using Times = std::set<std::pair<std::string, Interval>>;  // Each with its UID, without the mark of a volume.

  // An event of another UID at exactly the time of an invitation. It is busy time, unless it is taken out.
  struct Lookalike {
    Interval time;
    std::size_t title_hash = 0;
  };

  std::vector<Interval> busy;
  std::vector<SeenEvent> seen;
  std::vector<Decline> declined;         // Of those that are set apart. They name no person.
  Times shown;                           // Of those, whether they are busy or not, and also beyond the window.
  std::map<std::string, int> sequences;  // By the UIDs of those: the highest.
  std::vector<Lookalike> lookalikes;
  bool has_busy_event = false;     // At any time.
  bool has_free_event = false;     // Within the window. It is looked for only in a file without a busy event.
  std::optional<Times> written;    // If almanac writes this calendar: what it is sure to have put there.
  std::optional<Trouble> trouble;  // If set, the calendar could not be read, and all the rest is empty.

  void add(CalendarContents other);
  // Takes out the lookalikes that have the invite's title too, and returns whether there was one.
  bool take_out_namesakes(const Invite& invite);
  // Holiday calendars mark their events as free, and whoever names one expects it to block those days.
  void tell_if_all_is_free(const std::string& name, const NoticeSink& notice) const;

  // In order and merged, without the `is_own` events.
  std::vector<Interval> all_busy(const std::function<bool(const SeenEvent&)>& is_own) const;
  // The slots that are busy, if `is_own` events are not: ascending. The calendar must have dates.
  std::vector<Slot> busy_slots(const Calendar& calendar, const std::function<bool(const SeenEvent&)>& is_own) const;
};

}  // namespace almanac
