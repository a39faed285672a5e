#pragma once

#include "common/replan/bookings.hpp"

namespace almanac {

// The standing times of a re-plan's series. A series is *settled* while it has one that serves. Its occurrences are
// then negotiated singly, each holding to that time, and only an open series takes part in a pass. The problem must
// outlive it.
class SettledSeries {
 public:
  // Each series has the time that it is pinned to, or else its previous one.
  explicit SettledSeries(const Problem& problem);

  // Of an occurrence's series, as a position in its cycle.
  std::optional<Slot> standing_of(MeetingId id) const { return standing_[id]; }
  // Whether that is the time that the series had in the previous schedule. True of a single meeting.
  bool is_as_before(MeetingId id) const;
  bool is_due(MeetingId id) const;
  // The start of an occurrence at its standing time, if that is within its dates and still to come.
  std::optional<Slot> standing_start(MeetingId id) const;
  void settle(MeetingId occurrence, std::optional<Slot> standing);
  // The starts that a meeting may move to, with the others where they are. See time/spacing.hpp.
  SlotRange reach_of(MeetingId id, const Placements& placements) const;
  const std::vector<MeetingId>& occurrences_like(MeetingId id) const {
    return occurrences_.at(problem_.meetings[id].series->id);
  }

  // The occurrences to come of each series that one of those meetings belongs to, if it has no standing time, or most
  // of them could not be held then. Series that follow such a one are open too.
  std::set<MeetingId> open_series_of(const std::set<MeetingId>& meetings, const Bookings& bookings) const;

  // Makes an occurrence of a settled series a single meeting that holds to its standing time.
  void detach(MeetingId id, Problem::Meeting& copy) const;

 private:
  bool serves(const std::vector<MeetingId>& occurrences, const Bookings& bookings) const;

  const Problem& problem_;
  Orders orders_;
  std::map<std::string, std::vector<MeetingId>> occurrences_;
  IdVector<MeetingId, std::optional<Slot>> standing_;
};

}  // namespace almanac
