#include "common/model/letterhead.hpp"

namespace almanac {

Letterhead letterhead_of(const Calendar& calendar, const PlanFacts& plan, const std::vector<Contact>& people) {
  Letterhead letterhead{plan.organizer,  {}, calendar.dates->zone, plan.clock_changes, plan.period(calendar).ends,
                        plan.other_zones};
  // Invitations without an organizer list no addresses.
  for (const Contact& person : people)
    letterhead.emails[person.name] = plan.organizer.email.empty() ? "" : person.email;
  std::vector<ClockChange>& changes = letterhead.clock_changes;
  if (!changes.empty()) return letterhead;
  changes.push_back({calendar.utc(0) - kDay, static_cast<int>(calendar.wall_clock(0) - calendar.utc(0))});
  for (const Dates::Offset& offset : calendar.dates->offsets) {
    if (offset.seconds != changes.back().offset) changes.push_back({calendar.utc(offset.from), offset.seconds});
  }
  return letterhead;
}

}  // namespace almanac
