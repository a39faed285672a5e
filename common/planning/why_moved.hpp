#pragma once

#include "common/rules/agendas.hpp"
#include "common/rules/orders.hpp"

namespace almanac {

// Why a meeting has left its previous place, which is still within the calendar. `agendas` are the new schedule's.
std::string why_not_where_it_was(const Instance& instance, const Agendas& agendas, const Orders& orders,
                                 const Placements& placements, MeetingId id, const Previous::Entry& old);

// Gives each occurrence that has a place, but not at its standing time, the reason.
void explain_exceptions(const Instance& instance, const Agendas& agendas, const Orders& orders, Placements& placements);

}  // namespace almanac
