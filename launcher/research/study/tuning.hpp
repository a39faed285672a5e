#pragma once

#include <vector>

#include "common/model/instance.hpp"
#include "common/support/random.hpp"
#include "launcher/research/study/parallel.hpp"
#include "launcher/research/study/statistics.hpp"
#include "proto/settings.pb.h"

namespace almanac {

proto::AlmaSettings random_alma_settings(Random& random);

// Races the configurations: each heat runs the survivors on twice as many seeds of every instance as the last, and the
// better half goes on.
proto::AlmaSettings race(const Study& study, std::vector<proto::AlmaSettings> field,
                         const std::vector<Instance>& instances);

struct Appraisal {
  Estimate welfare;  // As a share of what central greedy gets.
  Estimate rounds;
};

Appraisal appraise(const Study& study, const proto::AlmaSettings& settings, const std::vector<Instance>& instances,
                   int seeds);

}  // namespace almanac
