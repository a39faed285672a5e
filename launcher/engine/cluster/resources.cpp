#include "launcher/engine/cluster/resources.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "common/runtime/descriptors.hpp"
#include "common/support/errors.hpp"
#include "common/support/files.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr const char* kUseFewerProcesses = "or use fewer processes: --processes 2, or --in-process.";
constexpr std::size_t kMegabyte = std::size_t{1} << 20U;

// The number after `label` in a file of the kernel's; with no label, its first word.
std::optional<std::size_t> kernel_number(const Path& path, std::string_view label = {}) {
  std::ifstream file(path);
  std::string word;
  while (!label.empty() && file >> word && word != label) {
  }
  return file >> word ? parse_number<std::size_t>(word) : std::nullopt;
}

// What is left of a control group's limit, such as "pids" or "memory", here or in any group above.
std::optional<std::size_t> left_in_control_group(const std::string& resource) {
  std::ifstream membership("/proc/self/cgroup");
  std::optional<std::size_t> left;
  for (std::string line; std::getline(membership, line);) {
    for (Path group = line.starts_with("0::/") ? line.substr(3) : ""; !group.empty();
         group = group == "/" ? "" : group.parent_path()) {
      const Path folder = "/sys/fs/cgroup" + group.string();
      const auto most = kernel_number(folder / (resource + ".max"));
      // Cached files count as used memory, but give way.
      const auto used = resource == "memory" ? kernel_number(folder / "memory.stat", "anon")
                                             : kernel_number(folder / (resource + ".current"));
      if (most) left = std::min(left.value_or(SIZE_MAX), *most - std::min(*most, used.value_or(0)));
    }
  }
  return left;
}

std::size_t raised_limit(int resource) {
  rlimit limit{};
  if (::getrlimit(resource, &limit) != 0) return SIZE_MAX;
  limit.rlim_cur = limit.rlim_max;
  ::setrlimit(resource, &limit);
  return limit.rlim_max;
}

void secure_threads(std::size_t processes) {
  const std::size_t threads = 3 * processes + 1;  // ZeroMQ starts two in each.
  const auto refuse = [&](std::size_t left, const char* limit) {
    if (left >= threads) return;
    throw RunError("this run needs {} processes and threads, but the limit leaves {}. Raise it ({}), {}", threads, left,
                   limit, kUseFewerProcesses);
  };
  if (::getuid() != 0) refuse(raised_limit(RLIMIT_NPROC), "ulimit -u");
  refuse(left_in_control_group("pids").value_or(SIZE_MAX), "the control group's pids.max");
}

// The estimates are on the low side of what the benchmarks show, so that no run that would fit is refused.
void secure_memory(std::size_t processes, std::size_t offers) {
  const std::size_t data = 32 * offers;
  const auto refuse = [](std::size_t needed, std::size_t left, const char* limit) {
    if (left >= needed) return;
    throw RunError("this run needs at least {} MB of memory, but the limit leaves {} MB. Raise it ({}), {}",
                   needed / kMegabyte, left / kMegabyte, limit, kUseFewerProcesses);
  };
  refuse(processes * kMegabyte + data, kernel_number("/proc/meminfo", "MemAvailable:").value_or(SIZE_MAX / 1024) * 1024,
         "the machine's free memory");
  refuse(processes * kMegabyte + data, left_in_control_group("memory").value_or(SIZE_MAX),
         "the control group's memory.max");
  if (rlimit limit{}; ::getrlimit(RLIMIT_AS, &limit) == 0)
    refuse(96 * kMegabyte + data / processes, limit.rlim_cur, "ulimit -v");
}

}  // namespace

std::size_t usable_cores() {
  cpu_set_t cores;
  return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

void secure_resources(const AgentConfigs& configs, const Topology& topology) {
  std::size_t most_peers = 0;
  for (const NodeId node : IdRange<NodeId>{topology.size()}) most_peers = std::max(most_peers, topology.peers(node));
  secure_descriptors(most_peers);
  secure_threads(topology.size());
  const std::size_t offers = configs.offers();
  secure_memory(topology.size(), offers);
}

}  // namespace almanac
