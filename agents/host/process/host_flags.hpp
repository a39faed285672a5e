#pragma once

#include <optional>
#include <string>
#include <vector>

#include "agents/host/calendar_flags.hpp"
#include "common/runtime/keys.hpp"
#include "common/terminal/command_line.hpp"
#include "proto/config.pb.h"

namespace almanac {

// What whoever starts an agent program adds to its configuration.
class HostFlags {
 public:
  explicit HostFlags(CommandLine& line);
  HostFlags(const HostFlags&) = delete;
  HostFlags& operator=(const HostFlags&) = delete;

  // Returns the host's key, if it has one.
  std::optional<HostKey> apply(proto::NodeConfig& config) const;
  // Throws InputError if --key names a key that the run does not know this host by.
  void check_key_if_given(proto::NodeConfig& config) const;

  const CalendarFlags& calendars() const { return calendars_; }

 private:
  std::optional<HostKey> load_key(proto::NodeConfig& config) const;

  std::string directory_;
  std::string now_;
  std::string key_file_;
  std::string log_level_;
  CalendarFlags calendars_;
  std::vector<std::string> addresses_;
  proto::PrivacySettings privacy_;
  std::optional<double> timeout_;
  bool skip_missing_ = false;
  bool trace_ = false;
};

}  // namespace almanac
