#pragma once

#include <map>

#include "common/model/instance.hpp"
#include "common/model/reason.hpp"

namespace almanac {

// Proves by counting that not all meetings can be placed: some of one person's meetings are together longer than all
// the time that is open to any of them (Hall's condition). Then no seed or effort can help. The instance must outlive
// it.
class Overloads {
 public:
  explicit Overloads(const Instance& instance);

  // Such a set that holds this meeting, or no reason if none is found.
  Reason proof_for(MeetingId id);

 private:
  const std::vector<Slot>& reach_of(MeetingId id);
  Reason proof_within(PersonId person, const std::vector<Slot>& slots);

  const Instance& instance_;
  IdVector<PersonId, std::vector<MeetingId>> duties_;  // The meetings that require each person.
  std::map<MeetingId, std::vector<Slot>> reaches_;  // The slots that any of a meeting's starts would cover, ascending.
  std::map<PersonId, Reason> proofs_for_all_;       // For all of a person's meetings together.
};

}  // namespace almanac
