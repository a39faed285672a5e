#pragma once

#include "agents/host/agendas/host_results.hpp"
#include "agents/host/agendas/own_record.hpp"
#include "agents/host/process/log.hpp"
#include "agents/host/replanning/host_agents.hpp"
#include "common/runtime/node.hpp"
#include "common/runtime/trace_writer.hpp"
#include "common/support/stopwatch.hpp"

namespace almanac {

// All that an agent process writes: its log, and either reports to the launcher or, on its own, files and a summary.
class ProcessOutput final : public NodeListener {
 public:
  ProcessOutput(const proto::NodeConfig& config, const HostAgents& agents, OwnRecord record);

  void notice(const std::string& text) override { log(LogLevel::info, text); }
  void complaint(const std::string& text) override;
  void agents_finished(std::uint64_t epoch, const proto::Attendance& attendance) override;
  proto::Attendance attendance() const override { return agents_.attendance(); }
  void run_finished(std::uint64_t epoch, std::uint64_t messages) override;
  std::uint64_t settled_epoch() const override { return results_ ? results_->earlier_epoch() : 0; }
  void hub_closed(const proto::Close& close) override;

  MessageObserver* observer() override { return trace_ ? &*trace_ : nullptr; }

  void tick();
  // To the launcher.
  static void report_failure(const std::string& what);
  // For a host that ends without success: says whether its results still hold.
  void warn_if_unsettled();

 private:
  bool supervised() const { return config_.output().supervisor() != 0; }

  void announce_agendas();
  void tell_of_meetings_left_out();

  const proto::NodeConfig& config_;
  const HostAgents& agents_;
  OwnRecord record_;
  std::optional<HostResults> results_;  // Only in a deployment.
  std::optional<TraceWriter> trace_;
  Stopwatch stopwatch_;
  Standing reported_;
  bool heard_close_ = false;
  std::set<std::string> complaints_;
};

}  // namespace almanac
