#pragma once

#include "common/model/instance.hpp"
#include "common/model/reason.hpp"
#include "common/problem/agendas.hpp"
#include "common/problem/orders.hpp"

namespace almanac {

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

// Why an occurrence that has a place is not at its series' standing time. No reason if it is.
Reason why_an_exception(const WholeSchedule& schedule, MeetingId id, const Recurrence& series);

}  // namespace almanac
