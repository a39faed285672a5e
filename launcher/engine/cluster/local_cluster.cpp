#include "launcher/engine/cluster/local_cluster.hpp"

#include <sys/wait.h>

#include <csignal>

#include "agents/host/process/agent_program.hpp"
#include "agents/strategies/registry.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/runtime/keys.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"
#include "launcher/commands/interruption.hpp"
#include "launcher/engine/cluster/report_stream.hpp"
#include "launcher/engine/cluster/resources.hpp"
#include "launcher/engine/division/topology.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostUnpackedAgents = 256;
constexpr int kMostRestarts = 3;

std::size_t choose_processes(const AddressMap& address_map, const RunRequest& request) {
  if (request.processes) return std::min(*request.processes, address_map.agents());
  if (address_map.agents() <= kMostUnpackedAgents) return address_map.agents();
  const std::size_t processes = std::clamp<std::size_t>(usable_cores(), 2, address_map.agents() / 128);
  notice(fmt::format("{} agents are more than {}: packing them into {} agent_host processes (see --processes).",
                     with_commas(address_map.agents()), kMostUnpackedAgents, processes));
  return processes;
}

class Supervisor {
 public:
  Supervisor(const Topology& topology, const RunRequest& request)
      : topology_(topology), request_(request), processes_(topology.size()) {
    for (const NodeId node : processes_.ids()) {
      const bool alone = topology.agents(node).size() == 1;
      sites_.push_back(
          {alone ? topology.describe(node) : fmt::format("process {} ({})", node.value, topology.describe(node)),
           fmt::format("ipc://{}/{}", sockets_.path().string(), node.value)});
    }
  }

  // Signalled all at once, so that they end side by side.
  ~Supervisor() {
    for (const Process& process : processes_) {
      if (process.child) process.child->signal(SIGKILL);
    }
  }

  proto::Result run(const ProgressSink& progress) {
    // Those that listen have the lower numbers, so they are up when the others connect.
    for (const NodeId node : processes_.ids()) {
      if (interruptions() > 0) throw Interrupted("interrupted");
      spawn(node);
    }
    for (bool negotiating = false;;) {
      for (proto::Report& report : reports_->await(50)) {
        if (report.has_result()) return std::move(*report.mutable_result());
        if (report.has_failure()) throw RunError("{}", report.failure());
        progress(from_message(report.standing()));
        negotiating = true;
      }
      heed_interruption(negotiating);
      restart_the_dead();
    }
  }

 private:
  struct Process {
    std::unique_ptr<ChildProcess> child;
    int restarts = 0;
  };

  void spawn(NodeId node) {
    proto::NodeConfig config = topology_.config_for(node, sites_, run_, request_.network());
    *config.mutable_output() = request_.output();
    config.mutable_output()->set_supervisor(::getpid());
    config.mutable_output()->set_socket_directory(sockets_.path());
    if (node == kHub) reports_.emplace();  // A new pipe, as a dead hub may have left half a report.
    processes_[node].child = std::make_unique<ChildProcess>(
        std::vector<std::string>{sibling_program(program_for(config)), "--config", "-", "--label", sites_[node].name},
        config.SerializeAsString(), node == kHub ? reports_->writing_end() : STDERR_FILENO);
  }

  void heed_interruption(bool negotiating) {
    if (interruptions() == 0) return;
    if (interruptions() > 1 || !negotiating || !find_strategy(request_.settings.strategy())->anytime)
      throw Interrupted("interrupted");
    if (!std::exchange(winding_up_, true)) processes_[kHub].child->signal(SIGUSR1);
  }

  void restart_the_dead() {
    for (const NodeId node : processes_.ids()) {
      const std::optional<int> status = processes_[node].child->poll();
      if (!status || *status == 0) continue;
      const bool killed = WIFSIGNALED(*status) || WEXITSTATUS(*status) == kExitInterrupted;
      const std::string what = fmt::format("{} {}", sites_[node].name, describe_status(*status));
      if (!killed) fail_after_last_word(what);
      if (++processes_[node].restarts > kMostRestarts) throw RunError("{}, after {} restarts", what, kMostRestarts);
      notice(fmt::format("launcher: {}; restarting it", what));
      if (winding_up_) throw Interrupted("interrupted");
      spawn(node);
    }
  }

  [[noreturn]] void fail_after_last_word(const std::string& what) {
    for (const proto::Report& report : reports_->await(100)) {
      if (report.has_failure()) throw RunError("{}", report.failure());
    }
    throw RunError("{}", what);
  }

  const Topology& topology_;
  const RunRequest& request_;
  std::uint64_t run_ = random_id();
  DeferInterruption deferred_;
  ScratchDirectory sockets_;
  IdVector<NodeId, Site> sites_;
  std::optional<ReportStream> reports_;
  IdVector<NodeId, Process> processes_;
  bool winding_up_ = false;
};

}  // namespace

proto::Result run_local_cluster(const AgentConfigs& configs, const RunRequest& request, const ProgressSink& progress) {
  const std::size_t processes = choose_processes(configs.address_map(), request);
  const Partition partition = processes == configs.address_map().agents() ? process_per_agent(configs.address_map())
                                                                          : pack_agents(configs, processes);
  const Topology topology(configs, partition, processes);
  secure_resources(configs, topology);
  return Supervisor(topology, request).run(progress);
}

}  // namespace almanac
