#include "agents/host/programs.hpp"

namespace almanac {

std::string program_for(const proto::NodeConfig& config) {
  if (config.events_size() + config.owners_size() + config.orders_size() + (config.has_synchronizer() ? 1 : 0) != 1)
    return "agent_host";
  if (config.has_synchronizer()) return "synchronizer_agent";
  return config.events().empty() ? "representation_agent" : "event_agent";
}

}  // namespace almanac
