#pragma once

#include "common/compile/apply.hpp"
#include "common/compile/compile.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac {

// Plans a team that is in memory, or plans it again: `compile`, `negotiate` and `apply` in one call, with the same
// places. It is for a program that plans often.
//
// Of a meeting that keeps its place, only that place is compiled. All of the team's offers are worked out only if a
// meeting must make way for another. Until then the schedule states no bound, and no reason proves that not all
// meetings can fit. Throws InvalidTeam, InputError or RunError.
Revision revise(const Team& team, const std::optional<Record>& record, const BusyTime& busy_time, Seconds now,
                const RunRequest& request, const Environment& environment = {}, const CompileOptions& options = {});

// A revision, with the instance that it was applied with.
struct Revised {
  Instance instance;
  Revision revision;
};

Revised revise_with_instance(const Team& team, const std::optional<Record>& record, const BusyTime& busy_time,
                             Seconds now, const RunRequest& request, const Environment& environment = {},
                             const CompileOptions& options = {});

// A re-plan in which no meeting makes way for another. Nothing if one would have to, or might.
std::optional<Revised> revise_in_free_time(Compiled compiled, const RunRequest& request,
                                           const Environment& environment = {});

}  // namespace almanac
