#pragma once

#include "launcher/service/work/run_result.hpp"

namespace almanac::service {

// How a run's result gets into the organisation. A run works on a snapshot, its `base`, while other changes go on.

// Whether the result can stand beside what other runs have committed since. It cannot if both have changed one meeting,
// or have changed what one person or room has on days that bear on each other.
bool can_still_be_committed(const RunResult& result, const Snapshot& base, const Snapshot& present);

// It leaves alone what other runs have committed since the base, logs what has moved and why, and fills the outbox.
void commit_run(Amendment& change, const RunResult& result, const Snapshot& base);

}  // namespace almanac::service
