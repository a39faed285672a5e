#pragma once

#include "launcher/service/work/housekeeping.hpp"
#include "launcher/service/work/part_run.hpp"

namespace almanac::service {

struct WholeRunOptions {
  bool tidies = false;
  std::vector<EntityPointer> forgotten;  // See housekeeping.hpp.
};

// Re-plans the whole team, as `launcher sync` would. A meeting with a mistake is held back. So are all that wait, if
// the engine refuses the team with them.
FinishedRun run_whole(Keeper& keeper, const Snapshot& base, const Readings& readings, const WholeRunOptions& options,
                      const RunArchive::Run& run, const std::stop_token& stop);

// Besides `commit_run`: new names reach the past and the outbox, and the house is kept.
void commit_whole_run(Keeper& keeper, const RunResult& result, const Snapshot& base, const WholeRunOptions& options,
                      Seconds began);

}  // namespace almanac::service
