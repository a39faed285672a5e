#pragma once

#include "common/model/schedule.hpp"
#include "common/rules/agendas.hpp"
#include "common/rules/orders.hpp"

namespace almanac {

// Gives each unscheduled meeting that has no reason yet the one that the whole instance shows.
void give_reasons(const Instance& instance, Placements& placements);

// Why a meeting has left its previous place, which is still within the calendar. `agendas` are the new schedule's.
std::string why_not_where_it_was(const Instance& instance, const Agendas& agendas, const Orders& orders,
                                 const Placements& placements, MeetingId id, const Previous::Entry& old);

}  // namespace almanac
