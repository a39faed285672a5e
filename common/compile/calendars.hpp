#pragma once

#include "common/model/instance.hpp"
#include "common/record/calendar_contents.hpp"

namespace almanac {

// What must be known in order to read some people's and rooms' calendars.
struct CalendarQuery {
  struct Owner {
    std::string name;
    const CalendarFile& calendar;
    std::set<Interval> sent_times;  // Those of their invitations. An event at exactly such a time may be a copy.
  };

  Interval window;
  Seconds now = 0;
  std::set<std::string> own_uids;  // Those of the events to set apart.
  std::vector<Owner> owners;
};

// Answers with each owner's calendar, in order. It gives std::nullopt for one that is to be read on its owner's host.
using BusyTime = std::function<std::vector<std::optional<CalendarContents>>(const CalendarQuery&)>;

// Gives the meetings their UIDs, takes in what the calendars show, and makes their other events busy time. These go
// together, since a UID tells which events are this plan's own, and a calendar can show that a UID is another plan's.
void give_uids_and_close_busy_time(Instance& instance, const BusyTime& busy_time, const NoticeSink& notice);

// The same for a deployed host, whose meetings have their UIDs. `is_foreign` tells another plan's event of such a UID.
void close_busy_time(Instance& instance, const BusyTime& busy_time, const std::set<std::string>& own_uids,
                     const std::function<bool(const SeenEvent&, const std::string& owner)>& is_foreign,
                     const NoticeSink& notice);

}  // namespace almanac
