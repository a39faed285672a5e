#include "common/compile/week_so_far.hpp"

#include <algorithm>

#include "common/compile/layout/workdays.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"

namespace almanac {

void count_the_week_so_far(Instance& instance) {
  for (Person& person : instance.people) {
    WorkingDays& days = person.days;
    if (days.weeks.empty() || !instance.previous) continue;
    const Calendar own = calendar_for(person, instance.calendar);
    const Day monday = monday_of(day_of(own.wall_clock(days.weeks.front().first)));
    Seconds slots = 0;
    for (const Invite& invite : instance.sent()) {
      if (!invite.cancelled && invite.time.ends <= own.utc(0) &&
          day_of(own.wall_clock_at(invite.time.begins)) >= monday && is_in(person.id, invite.attendees))
        slots += slots_covering(instance.calendar, invite.time.ends - invite.time.begins);
    }
    days.week_so_far = static_cast<Slot>(std::min<Seconds>(slots, limits::kSlots));
  }
}

}  // namespace almanac
