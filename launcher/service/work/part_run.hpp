#pragma once

#include "launcher/service/work/excerpt.hpp"
#include "launcher/service/work/run_archive.hpp"
#include "launcher/service/work/run_result.hpp"

namespace almanac::service {

// A run that has ended, and has yet to be committed.
struct FinishedRun {
  Revised revised;
  RunResult result;
};

// Those meetings, and the ones that lack a place or a person which these may now free.
Excerpt excerpt_for_requests(const Snapshot& snapshot, const MeetingIds& ids);

// Places an excerpt's meetings around all others. Nothing if that takes the whole team, as when another meeting must
// make way.
std::optional<FinishedRun> run_part(const Excerpt& excerpt, const Snapshot& base, const Readings& readings,
                                    const RunArchive::Run& run, const std::stop_token& stop);

}  // namespace almanac::service
