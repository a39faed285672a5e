#pragma once

#include "common/compile/steering.hpp"
#include "common/model/instance.hpp"
#include "launcher/engine/division/agent_configs.hpp"

namespace almanac {

// The problem that a deployment negotiates. Busy time that was read from someone's calendar is left out of it: that
// goes into a file of their bundle, which they can replace with a newer export.
Problem deployed_problem_of(const Instance& instance);

// A deployed host reads its people's calendars and writes its own results, so it must know more than its agents do.
// This adds to its configuration the part of the instance that it may know.
void brief_host(const Instance& instance, const IdVector<MeetingId, ReplanBonuses>& bonuses,
                const AgentConfigs& configs, proto::NodeConfig& config);

}  // namespace almanac
