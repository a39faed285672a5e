#include "common/record/declines.hpp"

#include <algorithm>

#include "common/support/lists.hpp"

namespace almanac {
namespace {

bool is_of_a_guest(const Decline& decline, const Instance& instance) {
  return std::ranges::any_of(instance.meetings, [&](const Meeting& meeting) {
    return meeting.uid == decline.uid && std::ranges::any_of(meeting.attendees, [&](const Attendee& attendee) {
             return attendee.is_guest() && instance.people[attendee.person].id == decline.person;
           });
  });
}

bool rules_out(const Decline& decline, const Meeting& meeting, Slot start, const Calendar& calendar) {
  const Interval time = meeting.time_at(start, calendar);
  return time.begins < decline.time.ends && decline.time.begins < time.ends;
}

}  // namespace

void respect_declines(Instance& instance) {
  std::vector<Decline>& declines = instance.plan.declines;
  if (instance.previous)
    declines.insert(declines.end(), instance.previous->declines.begin(), instance.previous->declines.end());
  std::erase_if(declines, [&](const Decline& decline) {
    return decline.time.ends == Decline::kForGood ? !is_of_a_guest(decline, instance)
                                                  : instance.plan.is_past(decline.time.begins, instance.calendar);
  });
  std::ranges::sort(declines, {}, [](const Decline& decline) {
    return std::tie(decline.uid, decline.person, decline.time.begins, decline.time.ends);
  });
  declines.erase(std::unique(declines.begin(), declines.end()), declines.end());
  for (Meeting& meeting : instance.meetings) {
    for (auto decline = std::ranges::lower_bound(declines, meeting.uid, {}, &Decline::uid);
         decline != declines.end() && decline->uid == meeting.uid; ++decline) {
      for (Attendee& attendee : meeting.attendees) {
        if (instance.people[attendee.person].id != decline->person) continue;
        attendee.has_exceptions = true;
        std::erase_if(attendee.offers,
                      [&](const Offer& offer) { return rules_out(*decline, meeting, offer.start, instance.calendar); });
      }
    }
  }
}

std::vector<std::string> who_has_declined(const Instance& instance, const Meeting& meeting, Slot start) {
  std::vector<std::string> names;
  for (const Decline& decline : instance.plan.declines) {
    if (decline.uid == meeting.uid && rules_out(decline, meeting, start, instance.calendar) &&
        !is_in(decline.person, names))
      names.push_back(decline.person);
  }
  return names;
}

}  // namespace almanac
