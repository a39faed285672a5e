#pragma once

#include "common/support/random.hpp"
#include "launcher/engine/central/draft_schedule.hpp"

namespace almanac {

// The neighbourhood of the annealer. A move puts one meeting at a start whatever is in the way, and gives each meeting
// that it ejects the best start that is then free. So one move can be a shift, a swap, or one meeting in place of
// several, and it always leaves a valid schedule. The problem and the draft must outlive it.
class EjectionMoves {
 public:
  EjectionMoves(const Problem& problem, DraftSchedule& draft, Random& random);

  // False if it cannot be done, or ends below `least_score`. The draft must then be taken back.
  bool force(MeetingId id, std::uint32_t candidate, Utility least_score);
  // The same, but only if nothing has to go.
  bool slip_in(MeetingId id, std::uint32_t candidate);

 private:
  bool fits(MeetingId id, const Candidate& candidate) const;
  bool clear_for(MeetingId id, const Candidate& candidate);
  bool clear_agenda(const Agenda& agenda, std::optional<PersonId> person, MeetingId id, const Span& span);
  void eject(MeetingId id, std::optional<PersonId> person);
  void eject_chain(MeetingId id);
  std::optional<std::vector<RoomId>> further_rooms_at(MeetingId id, const Span& span, bool may_eject);
  std::optional<DraftSchedule::Place> with_people(MeetingId id, std::uint32_t candidate, bool may_eject);
  void add_guests(MeetingId id, const Candidate& candidate, DraftSchedule::Place& place, bool may_poach);
  void place_again(MeetingId id);
  void leave_out_followers(MeetingId id);

  const Problem& problem_;
  Orders orders_;
  DraftSchedule& draft_;
  Random& random_;
  IdVector<MeetingId, int> depths_;  // The length of the longest chain of orders before each meeting.
  std::vector<MeetingId> ejected_;
};

}  // namespace almanac
