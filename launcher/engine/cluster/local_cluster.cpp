#include "launcher/engine/cluster/local_cluster.hpp"

#include <sys/wait.h>

#include <csignal>

#include "agents/host/programs.hpp"
#include "agents/strategies/registry.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/runtime/keys.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"
#include "launcher/engine/cluster/child_output.hpp"
#include "launcher/engine/cluster/resources.hpp"
#include "launcher/engine/division/topology.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostUnpackedAgents = 256;
constexpr int kMostRestarts = 3;

std::size_t choose_processes(const AgentConfigs& configs, const Hosting& hosting, const NoticeSink& notice) {
  const AddressMap& address_map = configs.address_map();
  if (hosting.processes) return std::min(*hosting.processes, address_map.agents());
  // A team wants its week, and has no use for watching processes.
  if (configs.has_dates())
    return std::min(std::clamp<std::size_t>(address_map.agents() / 128, 1, usable_cores()), address_map.agents());
  if (address_map.agents() <= kMostUnpackedAgents) return address_map.agents();
  const std::size_t processes = std::clamp<std::size_t>(usable_cores(), 2, address_map.agents() / 128);
  notice(fmt::format("{} agents are more than {}: packing them into {} agent_host processes (see --processes).",
                     with_commas(address_map.agents()), kMostUnpackedAgents, processes));
  return processes;
}

// A process with much data runs a quarter faster on huge pages; a small one would only grow.
std::vector<std::string> allocator_settings(const AgentConfigs& configs, std::size_t processes) {
  constexpr std::size_t kOffersWorthHugePages = 50'000;
  if (configs.offers() / processes <= kOffersWorthHugePages) return {};
  return {"GLIBC_TUNABLES=glibc.malloc.hugetlb=1"};
}

// Starts a run's processes, passes on what they log, and restarts those that are killed. None outlives it.
class Supervisor {
 public:
  Supervisor(const AgentConfigs& configs, const Topology& topology, const RunRequest& request,
             const Environment& environment)
      : topology_(topology),
        request_(request),
        environment_(environment),
        meetings_(configs.address_map().meetings),
        variables_(allocator_settings(configs, topology.size())),
        processes_(topology.size()) {
    for (const NodeId node : processes_.ids()) {
      const bool alone = topology.agents(node).size() == 1;
      sites_.push_back(
          {alone ? topology.describe(node) : fmt::format("process {} ({})", node.value, topology.describe(node)),
           fmt::format("ipc://{}/{}", sockets_.path().string(), node.value)});
    }
  }

  // All are signalled before any is waited for, so that they end side by side.
  ~Supervisor() {
    for (const Process& process : processes_) {
      if (process.child) process.child->signal(SIGKILL);
    }
  }

  proto::Result run() {
    // Those that listen have the lower numbers, so they are up when the others connect.
    for (const NodeId node : processes_.ids()) {
      environment_.check();
      spawn(node);
    }
    for (bool negotiating = false;;) {
      for (proto::Report& report : listen(50)) {
        if (report.has_result()) return std::move(*report.mutable_result());
        if (report.has_failure()) throw RunError("{}", report.failure());
        environment_.progress(from_message(report.standing()), meetings_);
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

  std::vector<proto::Report> listen(int milliseconds) {
    std::vector<proto::Report> reports = reports_->await_reports(milliseconds);
    for (const std::string& line : logs_.take_lines()) environment_.notice(line);
    return reports;
  }

  void spawn(NodeId node) {
    proto::NodeConfig config = topology_.config_for(node, sites_, run_, request_.hosting.network());
    *config.mutable_output() = request_.hosting.output();

    config.mutable_output()->set_supervisor(::getpid());
    config.mutable_output()->set_socket_directory(sockets_.path());
    if (node == kHub) reports_.emplace();  // A new pipe, as a dead hub may have left half a report.
    std::vector<std::string> command{request_.hosting.program(program_for(config)), "--config", "-", "--label",
                                     sites_[node].name};
    // As an argument, since a path need not be UTF-8 and a text in protobuf must.
    if (request_.hosting.trace) command.push_back("--out=" + request_.trace_directory.string());
    processes_[node].child = std::make_unique<ChildProcess>(
        command,
        ChildProcess::Streams{config.SerializeAsString(), (node == kHub ? *reports_ : failures_).writing_end(),
                              logs_.writing_end()},
        variables_);
  }

  void heed_interruption(bool negotiating) {
    if (!environment_.asked_to_end()) return;
    environment_.check(negotiating && find_strategy(request_.settings.strategy())->anytime);
    if (!std::exchange(winding_up_, true)) processes_[kHub].child->signal(SIGUSR1);
  }

  void restart_the_dead() {
    for (const NodeId node : processes_.ids()) {
      const std::optional<int> status = processes_[node].child->poll();
      if (!status || *status == 0) continue;
      const bool killed = WIFSIGNALED(*status) || WEXITSTATUS(*status) == kExitInterrupted;
      const std::string what = fmt::format("{} {}", sites_[node].name, describe_status(*status));
      if (!killed) fail_with_reported_reason(what);
      if (++processes_[node].restarts > kMostRestarts) throw RunError("{}, after {} restarts", what, kMostRestarts);
      environment_.notice(fmt::format("launcher: {}; restarting it", what));
      if (winding_up_) throw Interrupted("interrupted");
      spawn(node);
    }
  }

  [[noreturn]] void fail_with_reported_reason(const std::string& what) {
    for (const std::vector<proto::Report>& reports : {listen(100), failures_.await_reports(0)}) {
      for (const proto::Report& report : reports) {
        if (report.has_failure()) throw RunError("{}", report.failure());
      }
    }
    throw RunError("{}", what);
  }

  const Topology& topology_;
  const RunRequest& request_;
  const Environment& environment_;
  std::size_t meetings_;
  std::vector<std::string> variables_;
  std::uint64_t run_ = random_id();

  ScratchDirectory sockets_;
  IdVector<NodeId, Site> sites_;
  std::optional<ChildOutput> reports_;  // The hub's standard output.
  ChildOutput failures_;                // The other processes'.
  ChildOutput logs_;
  IdVector<NodeId, Process> processes_;
  bool winding_up_ = false;
};

}  // namespace

proto::Result run_local_cluster(const AgentConfigs& configs, const RunRequest& request,
                                const Environment& environment) {
  const std::size_t processes = choose_processes(configs, request.hosting, environment.notice);
  const Partition partition = processes == configs.address_map().agents() ? process_per_agent(configs.address_map())
                                                                          : pack_agents(configs, processes);
  const Topology topology(configs, partition, processes);
  secure_resources(configs, topology);
  environment.on_step(Environment::Step::running);
  return Supervisor(configs, topology, request, environment).run();
}

}  // namespace almanac
