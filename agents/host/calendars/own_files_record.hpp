#pragma once

#include <set>
#include <string>

#include "common/support/files.hpp"
#include "proto/config.pb.h"

namespace almanac {

// The people who have given a file that their bundle does not know of.
struct OwnFiles {
  std::set<std::string> with_keys;
  std::set<std::string> with_calendar;
};

// Nothing else would notice a forgotten --calendar, and its owner would be booked by the plan's hours alone. So the
// host's results folder lists who gave a file, and this throws InputError if one of them now gives none.
void expect_same_own_files(const proto::NodeConfig& config, const OwnFiles& given);

}  // namespace almanac
