#pragma once

#include "launcher/connectors/network/network_options.hpp"
#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

struct ImportJob {
  Path data;
  Path plan;
  Path results;               // Empty for none.
  std::string administrator;  // An address, or empty.
  std::optional<Clock> clock;
  NetworkOptions network;
};

// Takes a plan over into a data folder that has no organisation yet, whole or not at all. Returns a line that says what
// there now is. Throws InputError.
std::string import_plan(const ImportJob& job, const NoticeSink& notice);

}  // namespace almanac::service
