#pragma once

#include "agents/strategies/options.hpp"
#include "common/model/schedule.hpp"
#include "common/support/files.hpp"
#include "launcher/engine/load.hpp"
#include "launcher/engine/run/environment.hpp"
#include "launcher/engine/run/request.hpp"
#include "launcher/inspect/report/report.hpp"

namespace almanac {

// The engine: one call from an instance or a plan to a checked schedule. It keeps no state between calls and prints
// nothing, so any number of threads may call it at once.

struct Job {
  Input input;
  std::string strategy;              // By default the one that the input names, or else alma.
  std::vector<OptionValue> options;  // As on the command line: {"--effort", "3"}.
  std::uint64_t seed = 1;
  Hosting hosting;
  Path out;  // The folder for the results and the trace; empty for none.
  ReportDetail report = ReportDetail::shareable;
};

struct JobResult {
  Instance instance;  // As it was scheduled, with its calendars' busy time.
  Schedule schedule;
};

// Throws InputError for a wrong job, RunError for a run that fails, and Interrupted as `Environment` says.
JobResult run_job(const Job& job, const Environment& environment = {});

}  // namespace almanac
