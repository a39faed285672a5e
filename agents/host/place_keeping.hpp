#pragma once

#include <deque>

#include "agents/event/event_agent.hpp"

// However a re-plan is cut short, no meeting loses a place that is still valid. A local run sees to that afterwards, in
// replan/fallback.hpp. No host of a deployment knows enough for that, so the agents do it, in one further epoch. There
// pins are booked first, then old places that are valid, and then the places that the other meetings had reached. Few
// of these collide, so it takes a few rounds of `alma`, which is wound up from the start.
namespace almanac {

// At a deployment's hub: whether this re-plan was cut short while a meeting lacked the place that it had.
bool has_lost_places(const proto::NodeConfig& hub, const proto::Result& result);

// The configuration for that further epoch. `events` are this process's, as the last epoch left them.
proto::NodeConfig config_for_keeping_places(proto::NodeConfig config, const std::deque<EventAgent>& events);

// The result of that epoch, with what only the one that was `cut_short` knows.
proto::Result with_figures_of(const proto::Result& cut_short, proto::Result kept);

}  // namespace almanac
