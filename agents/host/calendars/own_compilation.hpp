#pragma once

#include "agents/host/agendas/own_record.hpp"
#include "common/compile/calendars.hpp"

namespace almanac {

// Brings the offers and busy time of a host's people and rooms up to date, by the steps of `compile` that depend on
// what only the host knows: their calendars, their answers, what they were sent, and what time it is now.
void compile_own_part(proto::NodeConfig& config, OwnRecord& record, const BusyTime& busy_time,
                      const NoticeSink& notice);

}  // namespace almanac
