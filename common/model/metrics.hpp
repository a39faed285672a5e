#pragma once

#include <vector>

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

IdVector<PersonId, Utility> utility_by_person(const Instance& instance, const Placements& placements);
Utility welfare_of(const Instance& instance, const Placements& placements);

std::size_t count_placed(const Placements& placements);

// Half the relative mean absolute difference: 0 when all are equal.
double gini(std::vector<double> values);

// The Gini coefficient of each person's utility per meeting that they were invited to. Lower is fairer.
double unfairness_of(const Instance& instance, const Placements& placements);

}  // namespace almanac
