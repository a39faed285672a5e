#pragma once

#include "agents/host/local_agents.hpp"
#include "agents/host/process/log.hpp"
#include "common/runtime/node.hpp"
#include "common/runtime/trace_writer.hpp"
#include "common/support/stopwatch.hpp"

namespace almanac {

// All that an agent process writes: its log, and either reports to the launcher or, on its own, files and a summary.
class ProcessOutput final : public NodeListener {
 public:
  ProcessOutput(const proto::NodeConfig& config, const LocalAgents& local_agents);

  void notice(const std::string& text) override { log(LogLevel::info, text); }
  void complaint(const std::string& text) override;
  void agents_finished() override;
  void run_finished(std::uint64_t messages) override;

  MessageObserver* observer() override { return trace_ ? &*trace_ : nullptr; }

  void tick();
  void report_failure(const std::string& what) const;

 private:
  bool supervised() const { return config_.output().supervisor() != 0; }

  const proto::NodeConfig& config_;
  const LocalAgents& local_agents_;
  std::optional<TraceWriter> trace_;
  Stopwatch stopwatch_;
  Standing reported_;
  std::set<std::string> complaints_;
};

}  // namespace almanac
