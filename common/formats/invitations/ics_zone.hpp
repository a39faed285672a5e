#pragma once

#include "common/model/letterhead.hpp"
#include "common/model/previous.hpp"

namespace almanac {

// The time zone of a series, as an iCalendar file needs it.
class IcsZone {
 public:
  // The plan's.
  explicit IcsZone(const Letterhead& letterhead);
  // That of the invite's series, which is the plan's unless it has its own.
  static IcsZone of(const Invite& invite, const Letterhead& letterhead);

  const std::string& name() const { return name_; }
  Seconds wall_clock(Seconds utc) const;
  // RFC 5545, 3.3.5: a skipped time takes the offset from before the change, and a repeated one is the first.
  Seconds utc(Seconds wall_clock) const;
  // `DTSTART;TZID=Europe/Berlin:20270201T090000`
  std::string line(std::string_view property, Seconds wall_clock) const;
  // Its VTIMEZONE. Outlook reduces every zone to two yearly rules, and guesses them unless they are stated. So they are
  // stated if the zone has such rules, and otherwise each clock change is listed.
  std::string definition() const;

 private:
  std::optional<std::string> yearly_rules() const;

  std::string name_;
  std::vector<ClockChange> changes_;  // As in `Letterhead`.
  Seconds plan_ends_;
};

}  // namespace almanac
