#pragma once

#include "common/model/previous.hpp"
#include "common/support/files.hpp"
#include "proto/config.pb.h"

namespace almanac {

// The configuration's previous schedule, completed from a schedule file that this host wrote before, if there is one.
// Only that knows for certain who here was sent what.
std::optional<Previous> previous_with_own_record(const proto::NodeConfig& config, const Path& file);

// What a host knows of what its own people were sent, and of what they have answered.
struct OwnRecord {
  std::optional<Previous> previous;
  std::vector<Decline> declines;
  std::vector<Note> notes;  // This and the next are of the present run.
  std::vector<Trouble> troubles;
};

// From the configuration, and from the latest results in its folder.
OwnRecord read_own_record(const proto::NodeConfig& config);

}  // namespace almanac
