#pragma once

#include "common/model/plan_facts.hpp"

namespace almanac {

// The plan's time zone, as a series in an iCalendar file needs it.
class IcsZone {
 public:
  IcsZone(const Calendar& calendar, const PlanFacts& plan);

  Seconds wall_clock(Seconds utc) const;
  // `DTSTART;TZID=Europe/Berlin:20270201T090000`
  std::string line(std::string_view property, Seconds wall_clock) const;
  // Its VTIMEZONE, with each clock change listed.
  std::string definition() const;

 private:
  std::string name_;
  std::vector<ClockChange> changes_;  // Never empty. The first also holds for all time before it.
};

}  // namespace almanac
