#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/plan_days.hpp"
#include "common/model/intervals.hpp"
#include "common/planning/bonuses.hpp"

namespace almanac {
namespace {

constexpr double kPreferred = 1;
constexpr double kOrdinary = 0.6;
constexpr double kAvoided = 0.2;
constexpr double kLostByTheEnd = 0.2;  // Sooner is better.
constexpr std::array kWeightsByPriority{0.25, 0.5, 1.0, 1.0};

// How one person likes each slot, as running totals, so that a meeting of any length costs two look-ups.
class SlotPreferences {
 public:
  SlotPreferences(const Plan::Member& member, const Calendar& calendar)
      : total_(calendar.slots() + 1), off_(total_.size()) {
    const Interval window{calendar.utc(0), calendar.utc(calendar.slots())};
    std::vector<double> liking(calendar.slots());
    const auto paint = [&](const Hours& hours, double value, bool if_touched) {
      for (const Interval& interval : intervals_of(hours, member.zone, window)) {
        const auto [first, end] = calendar.touched_by(interval);
        for (Slot slot = first; slot < end; ++slot) {
          const bool inside = calendar.utc(slot) >= interval.begins && calendar.utc(slot + 1) <= interval.ends;
          if ((inside || if_touched) && (&hours == &member.hours || liking[slot] > 0)) liking[slot] = value;
        }
      }
    };
    paint(member.hours, kOrdinary, false);
    paint(member.prefers, kPreferred, false);
    paint(member.avoids, kAvoided, true);
    for (Slot slot = 0; slot < calendar.slots(); ++slot) {
      total_[slot + 1] = total_[slot] + liking[slot];
      if (liking[slot] == kAvoided) avoided.push_back(slot);
      off_[slot + 1] = off_[slot] + (liking[slot] == 0 ? 1 : 0);
    }
  }

  // 0 unless all of it is within their hours.
  double of(Slot start, Slot length) const {
    return off_[start + length] > off_[start] ? 0 : (total_[start + length] - total_[start]) / length;
  }

  std::vector<Slot> avoided;

 private:
  std::vector<double> total_;
  std::vector<int> off_;
};

std::vector<Slot> closed_slots(const Plan::Opening& opening, const Calendar& calendar) {
  std::vector<Slot> closed;
  Slot slot = 0;
  for (const Interval& hours :
       intervals_of(opening.hours, opening.zone, {calendar.utc(0), calendar.utc(calendar.slots())})) {
    const SlotRange open = calendar.inside(hours);
    for (; slot < open.first; ++slot) closed.push_back(slot);
    slot = std::max(slot, open.end);
  }
  for (; slot < calendar.slots(); ++slot) closed.push_back(slot);
  return closed;
}

std::vector<Slot> closed_slots(const SlotPreferences& liking, const Calendar& calendar) {
  std::vector<Slot> closed;
  for (Slot slot = 0; slot < calendar.slots(); ++slot) {
    if (liking.of(slot, 1) == 0) closed.push_back(slot);
  }
  return closed;
}

}  // namespace

Instance instance_of(Plan plan) {
  Instance& instance = plan.instance;
  const Calendar& calendar = instance.calendar;
  IdVector<PersonId, std::vector<std::pair<MeetingId, Attendee*>>> attendances(instance.people.size());
  for (const MeetingId id : instance.meetings.ids()) {
    for (Attendee& attendee : instance.meetings[id].attendees) attendances[attendee.person].emplace_back(id, &attendee);
  }
  for (const PersonId person : instance.people.ids()) {
    const Plan::Member& member = plan.members[person];
    if (attendances[person].empty()) continue;
    const Interval dates = instance.plan.period(calendar);
    instance.people[person].hours = intersection(intervals_of(member.hours, member.zone, dates), std::array{dates});
    if (!instance.people[person].zone.empty())
      instance.people[person].offsets = member.zone.dates_from(calendar.utc(0), calendar)->offsets;
    const SlotPreferences liking(member, calendar);
    instance.people[person].avoided = liking.avoided;
    instance.people[person].days = working_days_of(member, calendar);
    if (std::ranges::any_of(attendances[person], [](const auto& attendance) { return attendance.second->pools != 0; }))
      instance.people[person].days.comfort.chosen = weight_of_chosen_time(member, calendar);
    instance.people[person].off_hours = closed_slots(liking, calendar);
    for (const auto& [id, attendee] : attendances[person]) {
      const Meeting& meeting = instance.meetings[id];
      const Plan::Request& request = plan.requests[id];
      const double weight = kWeightsByPriority.at(static_cast<std::size_t>(*meeting.priority));
      for (Slot start = 0; calendar.holds(start, meeting.length); ++start) {
        const Interval time = meeting.time_at(start, calendar);
        if (time.begins < request.window.begins || time.ends > request.window.ends ||
            (meeting.hours && !contains(*meeting.hours, time)))
          continue;
        // A series is no sooner for meeting on Mondays.
        const double soonness = 1 - (meeting.series ? kLostByTheEnd / 2 : kLostByTheEnd * start / calendar.slots());
        const double value = weight * liking.of(start, meeting.length) * soonness;
        if (value > 0) attendee->offers.push_back({start, to_preference(std::round(value * 1e6) / 1e6)});
      }
    }
  }
  for (const auto& [room, opening] : plan.openings) instance.rooms[room].busy = closed_slots(opening, calendar);
  set_bonuses_by_priority(instance);
  return std::move(instance);
}

}  // namespace almanac
