#pragma once

#include "common/model/timetable.hpp"

namespace almanac {

// What has been decided and sent, in dates and minutes: all that one run hands on to the next. It does not depend on
// any slots, so the plan's dates and grid may change in between.
//
// Its parts refer to meetings by `id` and to people by name, as those were when it was made. `in_present_terms` and
// `with_present_names` bring them up to date.
struct Record {
  // What became of one meeting.
  struct Place {
    std::string id;
    std::optional<Seconds> begins;
    std::optional<Slot> undated_start;  // In place of that, for an instance that has no dates.
    std::string room;
    std::vector<std::string> absent;
    std::vector<std::string> chosen;
    std::string passed_over;  // As in `Previous::Entry`.
    std::vector<std::string> further_rooms;
    bool operator==(const Place&) const = default;
  };

  int revision = 0;  // How many re-plannings led to it.
  std::optional<Seconds> now;
  std::vector<Place> places;
  std::vector<Previous::Identity> identities;
  std::vector<Invite> invites;  // With those that are past.

  // The first release recorded none of the rest.
  std::string plan_id;
  std::optional<std::string> plan_name;
  std::optional<Interval> period;  // The plan's dates.
  std::vector<Decline> declines;
  std::optional<Letterhead> letterhead;
  std::vector<PersonMarks> roster;
  bool follows_edits = false;
  std::vector<FixedDates> fixed_dates;
  std::vector<Note> notes;

  bool operator==(const Record&) const = default;
};

Record record_of(const Timetable& timetable, const Schedule& schedule);

// The record with its times as that calendar's slots.
Previous previous_on(const Calendar& calendar, Record record);

bool have_other_ids(const Record& record, const PlanFacts& plan);
// A plan that has an `id` may change its name.
bool is_of_another_plan(const Record& record, const PlanFacts& plan);

}  // namespace almanac
