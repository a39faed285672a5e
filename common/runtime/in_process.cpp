#include "common/runtime/in_process.hpp"

#include "common/support/errors.hpp"

namespace almanac {

std::uint64_t run_in_process(const proto::NodeConfig& config, AgentFactory& local_agents,
                             const std::function<bool()>& should_wind_up, MessageObserver* observer,
                             std::uint32_t attempt) {
  constexpr std::uint64_t kMessagesBetweenChecks = 4096;
  // With no peers to distrust, a refused message is a bug.
  Dispatcher agents(
      config, local_agents.assemble({}), std::uint64_t{attempt} << 32U,
      [](const std::string& text) { throw RunError("{}", text); }, observer);
  agents.start();
  for (std::uint64_t next_check = 0; agents.backlog() > 0; agents.deliver_wave()) {
    if (!should_wind_up || agents.messages_sent() < next_check) continue;
    next_check = agents.messages_sent() + kMessagesBetweenChecks;
    if (should_wind_up()) agents.wind_up();
  }
  if (!agents.finished()) throw RunError("the negotiation stands still, waiting for {}", agents.awaited());
  return agents.messages_sent();
}

}  // namespace almanac
