#pragma once

#include <functional>

#include "common/model/reason.hpp"
#include "common/model/timetable.hpp"

namespace almanac {

// How a meeting differs from the previous schedule, as data. `Change` is the same in words.
struct MeetingChange {
  // `reassigned` if only other people are chosen; `dropped` and `joined` are said of a guest, or of someone whom a
  // quorum excuses.
  enum class Kind : std::uint8_t { added, moved, cancelled, reassigned, dropped, joined };
  // The first three kinds have a start and perhaps a room, and the others have people.
  struct Side {
    std::optional<Slot> start;      // It may lie outside the calendar.
    std::optional<Seconds> begins;  // If it does: when the meeting was sent for.
    std::string room;
    std::vector<std::string> people;
  };

  std::string id;
  Kind kind = Kind::added;
  Side from;
  Side to;
  Reason why;
  std::string series;  // The id of its series, if it is an occurrence.
};

// Why a schedule is as it is, as far as its writer can know.
struct Explanations {
  IdVector<MeetingId, Reason> reasons;  // Why each meeting has no start, or is not at its standing time.
  std::function<Reason(MeetingId, const Previous::Entry&)> of_move = [](MeetingId, const Previous::Entry&) {
    return Reason{Why::only_hosts_know};
  };
  std::function<Reason(MeetingId, PersonId)> of_absence = [](MeetingId, PersonId) {
    return Reason{Why::only_their_host_knows};
  };
  std::function<Reason(MeetingId)> of_refused_drag = [](MeetingId) { return Reason{Why::not_all_are_free}; };
};

std::vector<MeetingChange> find_changes(const Timetable& timetable, const Previous& previous,
                                        const Explanations& explanations);

Change in_words(const MeetingChange& change, const Calendar& calendar);

}  // namespace almanac
