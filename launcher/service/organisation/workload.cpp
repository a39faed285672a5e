#include "launcher/service/organisation/workload.hpp"

#include "common/support/lists.hpp"
#include "common/time/intervals.hpp"

namespace almanac::service {
namespace {

bool leaves_no_lunch(const std::vector<Interval>& booked, const Interval& window, Seconds length) {
  return std::ranges::none_of(difference(std::array{window}, booked),
                              [&](const Interval& free) { return free.ends - free.begins >= length; });
}

}  // namespace

Workload workload_of(const Snapshot& snapshot, const Entity& person, const Interval& dates, Seconds now) {
  const Staff& staff = *snapshot.staff;
  const std::string name = person.name();
  const Habits habits = habits_of(staff.team, staff.person(person), staff.dates(now));
  Workload load;
  std::vector<Interval> booked;
  std::map<Day, Seconds> by_day;
  for (const std::string& uid : snapshot.record.uids_of(name)) {
    for (const Invite& invite : snapshot.record.dossiers().at(uid)->part.invites) {
      const auto [begins, ends] = invite.time;
      if (invite.cancelled || begins < dates.begins || begins >= dates.ends || !is_in(name, invite.attendees)) continue;
      booked.push_back(invite.time);
      ++load.meetings;
      load.booked += ends - begins;
      load.longest_day =
          std::max(load.longest_day, by_day[day_of(begins + habits.zone.offset_at(begins))] += ends - begins);
    }
  }
  booked = merged(std::move(booked));
  for (const Interval& run : booked) load.longest_run = std::max(load.longest_run, run.ends - run.begins);
  const Seconds lunch = habits.days.lunch.length;
  if (lunch == 0) return load;
  for (const DayHours& day : hours_by_day(habits.hours, habits.zone, dates)) {
    load.lunches_lost += static_cast<int>(std::ranges::count_if(
        lunch_windows_on(day, habits), [&](const Interval& window) { return leaves_no_lunch(booked, window, lunch); }));
  }
  return load;
}

}  // namespace almanac::service
