#pragma once

#include <functional>
#include <optional>
#include <string>

#include "common/model/schedule.hpp"
#include "proto/config.pb.h"

namespace almanac {

// A strategy's settings when no flag changes them.
proto::Settings default_settings(const std::string& strategy);

// How to run one strategy on an instance.
struct RunRequest {
  proto::Settings settings = default_settings("alma");
  std::uint64_t seed = 1;
  bool in_process = false;
  std::optional<std::size_t> processes;
  double timeout_seconds = 60;
  bool skip_missing = false;
  std::string log_level = "warning";
  bool trace = false;
  std::string trace_directory;           // In a local run.
  std::optional<Placements> warm_start;  // For exact, if it beats greedy.

  // What every process's settings start from.
  proto::Network network() const;
  proto::Output output() const;
};

using ProgressSink = std::function<void(const Standing&)>;

}  // namespace almanac
