#pragma once

#include <set>
#include "common/formats/plans/field.hpp"
#include "common/formats/results/deliveries.hpp"
#include "proto/config.pb.h"

namespace almanac {

// What the own files of a host's people say under `deliver`, `notify` and `mail`. It is saved among the host's results,
// where `launcher publish` finds it.
class OwnDeliveries {
 public:
  // Complains of what is wrong in the file. `email` is the one that the file gives, if any.
  void read(const Field& file, const proto::OwnerShare& owner, const std::string& email,
            const proto::NodeConfig& config);

  // Once everyone has their calendars. Throws InputError if someone has none to deliver into.
  void save(const proto::NodeConfig& config);

 private:
  Deliveries deliveries_;
  std::set<std::string> with_notify_;
  std::map<std::string, std::string> places_;  // By name: where their `deliver` stands.
};

}  // namespace almanac
