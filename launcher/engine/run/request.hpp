#pragma once

#include "common/problem/solution.hpp"
#include "common/support/files.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Where a run's agents live, and what their processes are allowed and asked for. None of it changes the schedule.
struct Hosting {
  bool in_process = false;
  // By default, one for each core if the instance has dates, and else one for each agent, up to a limit.
  std::optional<std::size_t> processes;
  // The directory of almanac's programs. By default that of this program, or else that of the package that it linked.
  Path programs;
  double timeout_seconds = 60;
  bool skip_missing = false;
  std::string log_level = "warning";
  bool trace = false;

  // The parts of a process's configuration that all processes share.
  proto::Network network() const;
  proto::Output output() const;
  // Throws RunError if it is missing.
  Path program(const std::string& name) const;
};

// How to run one strategy on an instance.
struct RunRequest {
  proto::Settings settings;
  std::uint64_t seed = 1;
  Hosting hosting;
  Path trace_directory;                  // In a local run with a trace: where trace/ is made.
  std::optional<Placements> warm_start;  // A schedule that a central solver may start from.
  std::uint32_t attempt = 1;             // Among the negotiations of a re-plan.
};

}  // namespace almanac
