#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/time/calendar.hpp"
#include "common/time/civil_time.hpp"

struct _icaltimezone;  // NOLINT(bugprone-reserved-identifier): libical's name.

namespace almanac {

// A time zone, with libical's offsets. The default one is UTC.
class Zone {
 public:
  Zone() = default;

  // By any name that `iana_name_for` knows.
  static std::optional<Zone> named(const std::string& name);

  // From the text of a VTIMEZONE.
  static std::optional<Zone> defined_by(const std::string& component);

  static Zone fixed(int seconds_ahead);

  // This zone within `reach`, and the other one before and after.
  Zone continued_by(const Zone& other, const Interval& reach) const;

  const std::string& name() const { return name_; }
  int offset_at(Seconds utc) const;
  // Ties a calendar's slots to this zone's clock, with slot 0 at `origin`.
  std::shared_ptr<const Dates> dates_from(Seconds origin, const Calendar& calendar) const;

  // The offset as the interval begins, and each change of it.
  std::vector<ClockChange> changes_within(const Interval& time) const;
  // RFC 5545, 3.3.5: a skipped time takes the offset from before the change, and a repeated one is the first.
  Seconds to_utc(Seconds wall_clock) const;

  bool operator==(const Zone&) const = default;

 private:
  std::string name_ = "UTC";
  std::shared_ptr<_icaltimezone> rules_;
  bool is_of_the_system_ = false;
  int fixed_offset_ = 0;  // Without rules.
  std::shared_ptr<const Zone> beyond_;
  Interval reach_;
};

}  // namespace almanac
