#pragma once

#include "common/model/instance.hpp"
#include "common/team/dates.hpp"
#include "common/team/habits.hpp"

namespace almanac {

// What people have asked for, in dates and minutes: the same whether it comes from YAML, a spreadsheet or a program.
// docs/plans.md says what each part means. It holds no slots and no results, and stays true as time passes.
//
// Its parts name each other as people would: a person by name, address, id or group, a room by name, and a meeting by
// id or title, in any letter case. It may hold mistakes, which `validate` finds. Each `source` says where that part was
// written, such as "plan.yaml:12", and may be empty.
struct Team {
  struct Calendars {
    std::vector<std::string> paths;      // Files, folders or archives.
    std::vector<std::string> addresses;  // On the network.
    std::string source;
  };

  // What holds for its people, where they say nothing themselves. What is unset here is as for the whole team.
  struct Office {
    std::string name;
    std::optional<Zone> zone;
    std::optional<Hours> hours;
    Hours prefers;
    Hours avoids;
    std::vector<Interval> holidays;  // Whole days on its wall clock, besides the team's.
    std::optional<DayKeys> days;
    std::optional<Notify> notify;
  };

  // What is unset is as for their office, or else for the whole team.
  struct Person {
    std::string name;
    std::string id;  // If they have one, it makes them the same person whatever else changes.
    std::string email;
    std::optional<Zone> zone;
    std::optional<Hours> hours;
    Hours prefers;
    Hours avoids;
    std::vector<Interval> away;  // Whole days on their wall clock, besides the team's holidays.
    std::optional<DayKeys> days;
    Calendars calendars;
    Delivery delivery = Delivery::file;
    std::optional<Notify> notify;
    std::optional<Seconds> starts;  // Their first day, as a midnight on their wall clock. Likewise their last.
    std::optional<Seconds> leaves;
    std::string held_back;  // See compile/layout/holding_back.hpp; likewise for rooms and requests.
    std::string office;
    bool keeps_room = false;  // Others come to them.
  };

  struct Room {
    std::string name;
    int capacity = 0;
    std::string email;
    std::optional<Zone> zone;
    std::optional<Hours> hours;  // Unset if it is always open.
    Calendars calendars;
    Delivery delivery = Delivery::file;
    std::string held_back;
    std::string office;
    std::vector<std::string> features;
    Seconds buffer = 0;  // The least time between two of its bookings.
  };

  struct Group {
    std::string name;
    std::vector<std::string> members;
  };

  struct Pool {
    int seats = 1;
    std::vector<std::string> members;
  };

  // What becomes of the occurrence of a series whose period holds that day.
  struct Exception {
    Seconds day = 0;                 // A midnight on the wall clock.
    std::optional<Moment> moved_to;  // Unset if it is skipped.
  };

  // One meeting, or one series.
  struct Request {
    std::string title;
    int minutes = 0;
    std::vector<std::string> attendees;
    std::string id;  // If it has one, it makes it the same meeting whatever else changes.
    std::vector<std::string> optional;
    std::vector<Pool> pools;
    std::vector<std::string> rooms;
    bool takes_any_room = false;
    std::string location;
    Priority priority = Priority::normal;
    std::optional<Repeat> repeat;  // By days but with no weekdays, it meets on all that its attendees usually work.
    std::optional<Moment> earliest;
    std::optional<Moment> latest;
    std::optional<Moment> pinned;
    std::optional<Hours> hours;
    std::string notes;
    std::string link;
    std::vector<std::string> after;
    std::optional<Seconds> min_gap;
    std::optional<Seconds> max_gap;
    std::optional<Moves> moves;  // Unset for the team's; likewise the next two.
    std::optional<Quorum> quorum;
    std::optional<Seconds> notice;
    std::string owner;
    std::vector<std::string> essential;
    std::vector<Exception> exceptions;
    Hours prefers;
    Hours avoids;
    std::vector<std::string> needs;            // Features of its room.
    bool is_in_person = false;                 // People are chosen only in the office of its room.
    bool takes_a_room_in_each_office = false;  // In place of `rooms`.
    bool takes_turns = false;
    bool skips_if_missed = false;
    std::vector<std::string> different_from;  // Meetings, as in `after`; likewise the next.
    std::vector<std::string> with_chosen_of;
    std::optional<Zone> zone;  // Of the times in its row, and of a series' clock.
    std::string held_back;
    std::string source;
  };

  struct Trip {
    std::string from;
    std::string to;
    Seconds time = 0;
  };

  std::string id;
  std::string name;
  Zone zone;
  std::optional<PlanDay> from;
  std::optional<PlanDay> to;
  int slot_minutes = 30;
  Seconds notice = 0;
  Contact organizer;
  std::string mail_server;
  std::string strategy;
  Hours hours{{{0b11111, 9 * kHour, 17 * kHour, true}}};
  std::vector<Interval> holidays;
  DayKeys days;
  Moves moves = Moves::if_needed;
  Quorum quorum;
  Notify notify = Notify::never;
  bool follows_edits = false;
  Hours prefers;
  Hours avoids;
  std::optional<Seconds> usual_trip;  // Between any two locations that `travel` does not name.

  std::vector<Person> people;
  std::vector<Group> groups;
  std::vector<Room> rooms;
  std::vector<Request> meetings;
  std::vector<Trip> travel;
  std::vector<Office> offices;

  // One that says nothing, if there is none of that name.
  const Office& office_named(const std::string& office) const;
  // Of a person or a room.
  Zone zone_of(const auto& owner) const { return owner.zone.value_or(office_named(owner.office).zone.value_or(zone)); }
};

// A person's own habits, completed from their office's and the team's. Days off far from those dates are left out.
Habits habits_of(const Team& team, const Team::Person& person, const PlanDates& dates);

}  // namespace almanac
