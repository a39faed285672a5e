#pragma once

#include "common/problem/orders.hpp"
#include "common/problem/rules/agenda.hpp"
#include "common/problem/rules/candidates.hpp"

namespace almanac {

// A schedule that a local search changes one meeting at a time, with its score kept up to date and a way to take
// changes back. The score is that of `steered_score_of`. The problem must outlive it.
//
// It refuses nothing: the caller asks the agendas what fits.
class DraftSchedule {
 public:
  struct Place {
    std::uint32_t candidate = 0;
    std::vector<std::uint32_t> optional;  // The guests who come and the members who are chosen, as attendees.
    std::vector<RoomId> further_rooms;
  };

  explicit DraftSchedule(const Problem& problem);

  // Best first.
  const std::vector<Candidate>& candidates(MeetingId id) const { return candidates_[id]; }
  // The score of its best start, with the keenest guests and before any effect on days. It must have a start.
  Utility hope_for(MeetingId id) const { return candidates_[id].front().score(); }
  const std::optional<Place>& place(MeetingId id) const { return places_[id]; }
  const Agenda& agenda(PersonId person) const { return people_[person]; }
  const Agenda& agenda(RoomId room) const { return rooms_[room]; }
  // With starts only, for `Orders`.
  const Placements& starts() const { return starts_; }
  Utility score() const { return score_; }

  // What it would add to the score if that guest or member came. Their agenda must not hold the meeting.
  Utility gain_of(MeetingId id, std::uint32_t attendee, Slot start) const;

  // Nothing takes the meeting out.
  void set(MeetingId id, std::optional<Place> place);
  void commit();
  // Back to the last commit.
  void undo();

  // `placements` is valid. This commits.
  void adopt(const Placements& placements);
  Placements placements() const;

 private:
  // These return the meeting's part of the score, if asked to.
  Utility enter(MeetingId id, bool counts);
  Utility leave(MeetingId id, bool counts);
  Utility discomfort_from(PersonId person, MeetingId id, const Span& span) const;

  const Problem& problem_;
  IdVector<MeetingId, std::vector<Candidate>> candidates_;
  IdVector<MeetingId, std::optional<Place>> places_;
  Placements starts_;
  IdVector<PersonId, Agenda> people_;
  IdVector<RoomId, Agenda> rooms_;
  IdVector<PersonId, Slot> chosen_times_;
  bool has_wishes_;
  Utility score_ = 0;
  Utility committed_score_ = 0;
  std::vector<std::pair<MeetingId, std::optional<Place>>> replaced_;  // Since the last commit.
};

}  // namespace almanac
