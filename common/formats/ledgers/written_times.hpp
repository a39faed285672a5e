#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/formats/ledgers/ledger.hpp"
#include "common/record/calendar_contents.hpp"

namespace almanac {

// What almanac is sure to have written into people's CalDAV calendars, by the ledgers in a folder of results. Only that
// tells a copy which its owner has deleted from one that never arrived.
class WrittenTimes {
 public:
  // `results` may be empty. `window` is the plan's.
  WrittenTimes(const Path& results, const Interval& window);
  WrittenTimes(std::vector<Ledger> ledgers, const Interval& window);

  // Nothing unless the calendar that almanac writes for them is among the `addresses` that were read.
  std::optional<CalendarContents::Times> in_calendars_of(const std::string& owner,
                                                         std::span<const std::string> addresses) const;

 private:
  std::vector<Ledger> ledgers_;
  Interval window_;  // Within which almanac looks for its own events.
};

}  // namespace almanac
