#pragma once

#include "launcher/connectors/network/network_options.hpp"
#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// The calendar that an office's `holidays` names: an address that an administrator gave, or a file of an imported plan.
// Throws InputError or RunError.
std::string fetch_holidays(const std::string& name, NetworkOptions network);

// Fetches them all again, and reads the staff again for today's dates. One that cannot be had stays as it was.
void refresh_holidays(Keeper& keeper, const NetworkOptions& network);

// Why one of that office's could not be had at the latest refresh. Empty if all could.
std::string failure_of_holidays(ReadTransaction& sql, const Entity& office);

}  // namespace almanac::service
