#pragma once

// What `different_from` and `with_chosen_of` come to, once series have their occurrences and the past is known.

#include <vector>

#include "common/model/instance.hpp"

namespace almanac {

// Each occurrence still names rows. It is given those of their meetings whose period shares a day with its own.
// `meetings_of` is by row.
void expand_panels(Instance& instance, const IdVector<MeetingId, std::vector<MeetingId>>& meetings_of);

// Whoever is sure to be at a meeting, since it requires them or has begun, is closed out of the pools of those that
// must differ from it. Whoever was chosen for one that has begun is owed to the meetings that follow its choice.
void settle_panels(Instance& instance);

}  // namespace almanac
