#pragma once

#include "common/problem/solution.hpp"
#include "proto/config.pb.h"
#include "proto/report.pb.h"

namespace almanac {

proto::Standing to_message(const Standing& standing);
Standing from_message(const proto::Standing& standing);

// `hub` is the configuration of the synchronizer's process.
Solution solution_of(const proto::NodeConfig& hub, const proto::Result& result);

// The addresses of those who come because they were chosen from a pool.
std::vector<std::uint32_t> chosen_in(const proto::Outcome& outcome);

}  // namespace almanac
