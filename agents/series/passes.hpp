#pragma once

#include <functional>
#include <map>

#include "common/time/cycle.hpp"
#include "proto/config.pb.h"
#include "proto/negotiation.pb.h"

namespace almanac {

Cycle cycle_of(const proto::Pass& pass, const Calendar& calendar);

// The short calendar in which a pass is negotiated.
Calendar calendar_of(const proto::Pass& pass, const Calendar& calendar);

// Null if the event speaks for nothing in that pass.
const proto::Pass::Entry* entry_of(const proto::Pass& pass, std::uint32_t event);

// What an event knows while it speaks for that entry.
proto::EventShare fold_event(proto::EventShare share, const proto::Pass& pass, const proto::Pass::Entry& entry,
                             const Calendar& calendar);

// What the occurrences of a pass's series are to be told, by event. `outcome_of` gives the outcome of an entry's event.
using StandingTimes = std::map<std::uint32_t, proto::StandingTime>;
StandingTimes standing_times_of(const proto::Pass& pass, const Calendar& calendar,
                                const std::function<proto::Outcome(std::uint32_t event)>& outcome_of);

}  // namespace almanac
