#pragma once

#include <array>

#include "common/time/calendar.hpp"
#include "common/time/repeat.hpp"
#include "common/time/time_text.hpp"

namespace almanac {

enum class Priority : std::uint8_t { low, normal, high, must };
constexpr std::array<std::string_view, 4> kPriorityNames{"low", "normal", "high", "must"};
inline std::string name_of(Priority priority) {
  return std::string(kPriorityNames.at(static_cast<std::size_t>(priority)));
}

// What a meeting is recognised by from one version of a plan to the next, besides its title. The digests can be stored
// and compared by a deployment's hub, which is not told who attends.
struct MeetingMarks {
  std::string key;     // The `id` that the plan gives it, if any.
  std::string people;  // A digest of who is asked.
  std::string dates;   // A digest of its own earliest, latest and pinned times.
  bool operator==(const MeetingMarks&) const = default;
};

// Someone who may move a meeting has done so in their own calendar.
struct Drag {
  bool operator==(const Drag&) const = default;

  std::string by;
  Slot to = 0;
};

// What a meeting is, apart from who attends it. This one value travels from the plan or instance to the agents (as
// proto::MeetingFacts: see formats/bundles/bundle_values.hpp) and on into every result, through `Timetable`.
struct MeetingDescription {
  std::string id;
  Slot length = 1;
  // The rest is for invitations, and is set only where the calendar has dates.
  std::string title;
  std::string uid;
  int minutes = 0;  // Its real length, which `length` rounds up to whole slots.
  std::string notes;
  std::string link;                // The address of a call. See `is_link`.
  std::vector<std::string> after;  // The meetings that it follows, by name. Only for showing: see `Instance::orders`.

  MeetingMarks marks;
  std::optional<Priority> priority;  // In a plan. Its bonus already reflects it; a re-plan asks whether it was raised.
  std::optional<Seconds> held;       // When it began, if that is over and done with. It then gets no start.
  std::optional<Recurrence> series;
  // Its earliest time, if the dates of a rolling plan have not yet reached that. Until they do, it gets no start.
  std::optional<Seconds> waits_for;
  std::string owner;              // By name. They need not attend.
  std::optional<Seconds> notice;  // In place of the plan's.
  // Why a sync leaves it as it was sent, or lets it wait if it was not: a mistake, or a calendar that could not be
  // read.
  std::string held_back;
  std::optional<Drag> drag;
  std::string deleted_by;  // One who has just deleted their copy, although it is pinned and needs them.

  // The times within its dates that its own row prefers and avoids. Merged. They only weigh offers.
  std::vector<Interval> prefers;
  std::vector<Interval> avoids;

  bool has_a_visitor = false;  // Or it must follow such a meeting within a gap. This too only weighs offers.

  // What people call it.
  const std::string& name() const { return title.empty() ? id : title; }

  // When it really begins and ends.
  Interval time_at(Slot start, const Calendar& calendar) const {
    return {calendar.utc(start), calendar.utc(start) + (minutes > 0 ? minutes * kMinute : calendar.duration(length))};
  }
  std::string times_text(Slot start, const Calendar& calendar) const {
    return almanac::times_text(calendar, start, length, minutes);
  }
  bool operator==(const MeetingDescription&) const = default;
};

}  // namespace almanac
