#pragma once

#include "common/model/calendar.hpp"

namespace almanac {

// What a meeting is, apart from who attends it. This one value travels from the plan or instance to the agents (as
// proto::MeetingFacts: see runtime/conversions.hpp) and on into every result, through `Timetable`.
struct MeetingDescription {
  std::string id;
  Slot length = 1;
  // The rest is for invitations, and is set only where the calendar has dates.
  std::string title;
  std::string uid;
  int minutes = 0;  // Its real length, which `length` rounds up to whole slots.

  // When it really begins and ends.
  Interval time_at(Slot start, const Calendar& calendar) const {
    return {calendar.utc(start), calendar.utc(start) + (minutes > 0 ? minutes * kMinute : calendar.duration(length))};
  }
  bool operator==(const MeetingDescription&) const = default;
};

}  // namespace almanac
