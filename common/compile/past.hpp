#pragma once

#include "common/model/instance.hpp"
#include "common/support/notices.hpp"

namespace almanac {

enum class Knowledge { whole, part };

// Takes the past out of the negotiation, once the previous schedule is in the instance's terms and busy time is known.
//
// - A meeting from before the plan's first day has been held. It gets no start, and its invitation is left alone.
// - While the plan is running, one that has begun is pinned as it was sent, whatever its row says now.
// - So is one that is held back, or that needs a person or room that is. If it has not been sent, it gets no start.
// - No other meeting may start before now plus its notice: see short_notice.hpp.
//
// A deployed host knows a `part`: its own people and rooms, in meetings whose shape it cannot change.
void respect_the_past(Instance& instance, const NoticeSink& notice, Knowledge knowledge = Knowledge::whole);

}  // namespace almanac
