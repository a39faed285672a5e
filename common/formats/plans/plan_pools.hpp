#pragma once

#include "common/formats/plans/name_lists.hpp"
#include "common/team/team.hpp"

namespace almanac {

// A meeting's `choose`: "2 of Ana, Raj, Mei", or several such. The field may be null.
std::vector<Team::Pool> read_choose(const Field* field, const NameSplitter& people);

}  // namespace almanac
