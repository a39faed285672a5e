#include "launcher/engine/central/binary_program.hpp"

#include <csignal>
#include <thread>

#include "common/support/child_process.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/shared_incumbent.hpp"
#include "proto/report.pb.h"

namespace almanac {
namespace {

proto::SolverTask task_for(const BinaryProgram& program, double unit, Search search) {
  proto::SolverTask task;
  task.set_parent(::getpid());
  task.set_relaxation_only(search == Search::relaxation_only);
  for (const double gain : program.gains) task.add_gains(gain / unit);
  task.add_row_starts(0);
  for (const BinaryProgram::Row& row : program.rows) {
    task.mutable_columns()->Add(row.columns.begin(), row.columns.end());
    task.mutable_weights()->Add(row.weights.begin(), row.weights.end());
    task.mutable_weights()->Resize(task.columns_size(), 1);
    task.add_row_starts(task.columns_size());
    task.add_limits(row.limit);
  }
  return task;
}

}  // namespace

BinarySolution solve_with_cbc(const BinaryProgram& program, const std::vector<char>& start, double seconds,
                              const Hosting& hosting, const Environment& environment, Search search) {
  if (program.gains.empty()) return {.bound = 0, .optimal = true};
  const Stopwatch stopwatch;
  // CBC's tolerances suit gains near 1, but bonuses must not drown preferences.
  const double unit = std::clamp(std::ranges::max(program.gains) / 10, 1e-12, 10.0);
  const Descriptor file(::memfd_create("incumbent", MFD_CLOEXEC));
  if (!file) throw RunError("cannot start the solver: {}. See ulimit -n.", last_system_error());
  SharedIncumbent incumbent(file.get(), start.size());
  incumbent.start_from(start);
  environment.on_step(Environment::Step::running);
  ChildProcess child({hosting.program("launcher"), kSolverCommand},
                     {task_for(program, unit, search).SerializeAsString(), file.get(), STDERR_FILENO});
  while (!child.poll() && stopwatch.seconds() < seconds && !environment.asked_to_end())
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  if (const auto status = child.poll(); status.value_or(0) != 0)
    environment.notice("The solver " + describe_status(*status) + "; keeping the best that it had found.");
  child.signal(SIGKILL);
  child.wait();
  environment.check(/*has_best_so_far=*/true);
  BinarySolution best = incumbent.read();
  if (best.bound) *best.bound *= unit;
  return best;
}

}  // namespace almanac
