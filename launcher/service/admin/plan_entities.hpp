#pragma once

#include "launcher/connectors/network/network_options.hpp"
#include "launcher/service/organisation/staff.hpp"

namespace almanac::service {

// A plan's file, taken apart into entities. Those that it gives no `id` have none yet.
struct PlanEntities {
  // Throws InputError for a plan that a plain run would refuse.
  static PlanEntities read(const Path& file, const Occasion& occasion, const NetworkOptions& network,
                           const NoticeSink& notice);

  Team team;
  Entity settings;
  std::map<EntityKind, std::vector<Entity>> lists;  // Meetings name each other as the plan does.
  std::map<std::string, std::string> holidays;
};

}  // namespace almanac::service
