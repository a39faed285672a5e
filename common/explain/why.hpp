#pragma once

#include "common/explain/overloads.hpp"
#include "common/model/instance.hpp"
#include "common/model/reason.hpp"
#include "common/problem/agendas.hpp"
#include "common/problem/orders.hpp"

namespace almanac {

// The reasons for what a schedule has done. Each kind is found in a why_*.cpp of its own.

// A schedule as one who knows the whole instance sees it. All that it is made from must outlive it.
struct WholeSchedule {
  WholeSchedule(const Instance& stated, const Problem& problem, const Placements& places)
      : instance(stated), placements(places), agendas(problem, places), orders(problem) {}

  const Instance& instance;
  const Placements& placements;
  Agendas agendas;
  Orders orders;
};

// Why a meeting has left its previous place, which is still within the calendar.
Reason why_not_where_it_was(const WholeSchedule& schedule, MeetingId id, const Previous::Entry& old);

// Why it cannot have the start that someone has dragged it to.
Reason why_not_dragged(const WholeSchedule& schedule, MeetingId id);

// All that keeps a meeting from that start, with the other meetings where they are. Empty if it could go there.
std::vector<Reason> why_not_at(const WholeSchedule& schedule, MeetingId id, Slot start);

// What keeps an occurrence from its standing time. No reason if nothing does.
Reason why_not_at_standing_time(const WholeSchedule& schedule, MeetingId id);

// Why an occurrence that has a place is not at its series' standing time. No reason if it is.
Reason why_an_exception(const WholeSchedule& schedule, MeetingId id, const Recurrence& series);

// Why a meeting that is due has no place in the schedule.
Reason why_left_out(const WholeSchedule& schedule, MeetingId id,
                    Overloads* overloads);  // Null for no proof by counting.

// The same, as far as the meeting's own agent can tell.
Reason reason_for(Dropout dropout);

// Why a meeting could have no place even if it were the only one.
Reason why_no_start(const Instance& instance, const Meeting& meeting);

// Why a guest, or someone whom a quorum excuses, does not come to a meeting that has a place: "they are busy".
// `agendas` are the schedule's.
Reason why_absent(const Instance& instance, const Agendas& agendas, MeetingId id, const Placement& placement,
                  PersonId guest);

// Whether a start is within a person's hours. One that they do not offer all the same was declined, or is past.
bool is_within_hours(const Instance& instance, PersonId person, const Meeting& meeting, Slot start);

}  // namespace almanac
