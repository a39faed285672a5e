#pragma once

#include "common/model/schedule.hpp"
#include "common/rules/candidates.hpp"
#include "common/rules/interval_index.hpp"

namespace almanac {

// Everyone's diary under a schedule: the view that only a central solver or a judge has.
// An entry's owner is the meeting's number.
class Agendas {
 public:
  explicit Agendas(const Instance& instance);
  Agendas(const Instance& instance, const Placements& placements);

  void book(MeetingId id, const Placement& placement);

  // Whether the required attendees and the room are free for a candidate of `parties_of(meeting)`.
  bool admits(const Meeting& meeting, const Candidate& candidate) const;

  Diary& of(PersonId person) { return people_[person]; }
  const Diary& of(PersonId person) const { return people_[person]; }
  const Diary& of(RoomId room) const { return rooms_[room]; }

 private:
  const Instance& instance_;
  IdVector<PersonId, Diary> people_;
  IdVector<RoomId, Diary> rooms_;
};

// Gives each unscheduled meeting the reason that the whole instance shows.
void give_reasons(const Instance& instance, Placements& placements);

}  // namespace almanac
