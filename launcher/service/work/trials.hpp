#pragma once

#include "launcher/engine/best_times.hpp"
#include "launcher/service/organisation/meeting_edits.hpp"
#include "launcher/service/work/reading.hpp"

namespace almanac::service {

// What the engine says of a meeting without booking anything. Each function works on an excerpt, and needs a snapshot
// that has a record. Reasons have marks for the meetings that they name.

struct PreviewedTime {
  struct Move {
    std::string meeting;  // By id.
    std::optional<Seconds> from;
    std::optional<Seconds> to;  // Unset if it would lose its place.
  };

  Interval time;
  std::string room;
  std::vector<std::string> attendees;
  std::vector<std::string> absent;
  std::vector<Move> moves;
  std::vector<std::string> costs;
};

struct Preview {
  std::vector<PreviewedTime> times;
  std::string reason;  // Why there is none.
};

struct PreviewWish {
  std::size_t count = 1;
  std::optional<Day> occurrence;  // Of a series: only the one whose period holds this day is to move.
};

// Throws a Rejection for an occurrence that the series does not have.
Preview preview_of(const Snapshot& snapshot, const std::string& id, const PreviewWish& wish, const Readings& readings,
                   Seconds now);

// All that keeps the meeting, or the occurrence of that period, from that time. Throws a Rejection for a time that is
// no start.
std::vector<std::string> obstacles_at(const Snapshot& snapshot, const std::string& id, Seconds time,
                                      const Readings& readings, Seconds now);

// Throws a Rejection if the draft pins a meeting over one that the caller may not push aside, or would cost it its
// place.
void check_pins(const Snapshot& snapshot, const Caller& caller, const MeetingDraft& draft, const Readings& readings,
                Seconds now);
bool needs_its_pins_checked(const Caller& caller, const MeetingDraft& draft);

}  // namespace almanac::service
