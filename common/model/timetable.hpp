#pragma once

#include "common/model/instance.hpp"
#include "common/model/meeting_description.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

// What a person is recognised by from one version of a plan to the next. The id and the address are digests, or empty,
// so that a deployment's hub can keep them.
struct PersonMarks {
  static PersonMarks of(const Person& person);

  std::string name;
  std::string id;
  std::string email;
  bool operator==(const PersonMarks&) const = default;
};

// A schedule with its names filled in: all that is needed to print it, store it or send it out.
//
// Whoever writes results builds one from what they know. A local run knows everything. A deployment's hub knows every
// meeting, but not who attends; another host knows its own people's meetings, and only those people.
struct Timetable {
  struct Entry {
    MeetingDescription meeting;
    std::string location;
    std::optional<Slot> pinned;
    bool begun = false;
    std::optional<Slot> start;
    std::string room;
    std::vector<PersonId> attendees;  // Who comes; without a start, who was asked.
    std::vector<PersonId> absent;     // Guests who do not come, and those whom its quorum excuses.
    std::vector<PersonId> chosen;     // Those of the attendees who were chosen from a pool.
    std::vector<PersonId> optional;   // Those of the attendees who need not come.
    std::string reason;               // As in `Placement`; likewise the next.
    bool is_due = true;
    std::vector<PersonId> named;  // The attendees, and those whom its quorum excuses.
    std::vector<std::string> further_rooms;

    std::string rooms_text() const { return almanac::rooms_text(room, further_rooms); }

    // Files a person under the lists that they belong in.
    void add(PersonId person, bool comes, bool is_guest, bool is_in_a_pool);
  };

  std::vector<std::string> names(const std::vector<PersonId>& ids) const;
  // Earliest first, and the unscheduled last. Those that are not due are left out.
  std::vector<const Entry*> by_start() const;

  // The occurrences of each series in order, with the series in the order of their first.
  std::vector<std::vector<const Entry*>> by_series() const;
  // How many meetings were to be placed: all but those that are held, wait or are not due.
  std::size_t asked() const;
  // Gives all occurrences of a series the standing time that one has in `positions`. If none has, it is the time that
  // most of them share.
  void set_standing_times(const IdVector<MeetingId, std::optional<Slot>>& positions);

  Calendar calendar;
  PlanFacts plan;
  IdVector<PersonId, Contact> people;
  IdVector<MeetingId, Entry> entries;
  std::vector<PersonMarks> roster;
};

Timetable timetable_of(const Instance& instance, const Placements& placements);

}  // namespace almanac
