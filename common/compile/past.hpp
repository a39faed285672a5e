#pragma once

#include "common/model/instance.hpp"
#include "common/support/notices.hpp"

namespace almanac {

enum class Knowledge { whole, part };

// Takes the past out of the negotiation, once the previous schedule is in the instance's terms and busy time is known.
//
// - A meeting from before the plan's first day has been held. It gets no start, and its invitation is left alone.
// - While the plan is running, one that has begun is pinned as it was sent, whatever its row says now.
// - No other meeting may then start before now plus the plan's notice, except where it already is.
//
// A deployed host knows a `part`: its own people and rooms, in meetings whose shape it cannot change.
void respect_the_past(Instance& instance, const NoticeSink& notice, Knowledge knowledge = Knowledge::whole);

}  // namespace almanac
