#include <sys/mman.h>
#include <sys/prctl.h>

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <atomic>
#include <csignal>
#include <numeric>
#include <span>
#include <thread>

#include "common/support/child_process.hpp"
#include "common/support/errors.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/binary_program.hpp"

// CBC looks at its clock too seldom to keep a time limit. So it runs in a child process, which posts what it finds in
// shared memory and is killed when the time is up.
namespace almanac {
namespace {

// The best solution and bound so far, in memory that the parent and the solver's process share.
class SharedIncumbent {
 public:
  explicit SharedIncumbent(const std::vector<char>& start)
      : columns_(start.size()),
        memory_(::mmap(nullptr, bytes(), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0)) {
    if (memory_ == MAP_FAILED) throw std::bad_alloc();
    header_ = new (memory_) Header;
    std::ranges::copy(start, page(0).begin());
  }
  SharedIncumbent(const SharedIncumbent&) = delete;
  SharedIncumbent& operator=(const SharedIncumbent&) = delete;
  ~SharedIncumbent() { ::munmap(memory_, bytes()); }

  // Written to the spare page, so that a kill cannot leave half a solution.
  void post_solution(const double* values) {
    const int spare = 1 - header_->current_page;
    std::transform(values, values + columns_, page(spare).begin(),
                   [](double value) { return static_cast<char>(value > 0.5); });
    header_->current_page = spare;
  }
  void post_bound(double bound) { header_->bound = std::min<double>(header_->bound, bound); }
  void post_optimal() { header_->optimal = true; }

  BinarySolution read(double unit) const {
    const std::span<char> best = page(header_->current_page);
    return {{best.begin(), best.end()},
            header_->bound < kUnknown ? std::optional(header_->bound * unit) : std::nullopt,
            header_->optimal};
  }

  std::size_t columns() const { return columns_; }

 private:
  static constexpr double kUnknown = 1e30;
  struct Header {
    std::atomic<double> bound = kUnknown;
    std::atomic<int> current_page = 0;
    std::atomic<bool> optimal = false;
  };

  std::size_t bytes() const { return sizeof(Header) + 2 * columns_; }
  std::span<char> page(int number) const {
    return {static_cast<char*>(memory_) + sizeof(Header) + number * columns_, columns_};
  }

  std::size_t columns_;
  void* memory_;
  Header* header_;
};

// Posts each better solution and bound from inside CBC's search.
class IncumbentReporter final : public CbcEventHandler {
 public:
  explicit IncumbentReporter(SharedIncumbent& incumbent) : incumbent_(&incumbent) {}

  CbcEventHandler* clone() const override { return new IncumbentReporter(*this); }

  using CbcEventHandler::event;
  CbcAction event(CbcEvent what) override {
    // Heuristics solve smaller programs of their own, whose solutions and bounds are not the whole one's.
    if (model_->parentModel() != nullptr || model_->getNumCols() != static_cast<int>(incumbent_->columns()))
      return noAction;
    if (model_->bestSolution() != nullptr && std::exchange(posted_, model_->getObjValue()) != model_->getObjValue()) {
      incumbent_->post_solution(model_->bestSolution());
    }
    if (what == node || what == treeStatus) incumbent_->post_bound(-model_->getBestPossibleObjValue());
    return noAction;
  }

 private:
  SharedIncumbent* incumbent_;
  double posted_ = 0;
};

// CBC minimises, and its tolerances suit costs near 1.
void load(OsiClpSolverInterface& solver, const BinaryProgram& program, double unit) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  std::vector<double> weights;
  std::vector<double> limits;
  for (const BinaryProgram::Row& row : program.rows) {
    columns.insert(columns.end(), row.columns.begin(), row.columns.end());
    weights.insert(weights.end(), row.weights.begin(), row.weights.end());
    weights.resize(columns.size(), 1);
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
    limits.push_back(row.limit);
  }
  const int count = static_cast<int>(program.gains.size());
  const CoinPackedMatrix matrix(false, count, static_cast<int>(limits.size()), starts.back(), weights.data(),
                                columns.data(), starts.data(), nullptr);
  std::vector<double> costs = program.gains;
  for (double& cost : costs) cost /= -unit;
  solver.loadProblem(matrix, nullptr, std::vector<double>(count, 1).data(), costs.data(), nullptr, limits.data());
  for (int column = 0; column < count; ++column) solver.setInteger(column);
  solver.messageHandler()->setLogLevel(0);
}

void explore(const BinaryProgram& program, const std::vector<char>& start, double unit, Search search,
             SharedIncumbent& incumbent) {
  OsiClpSolverInterface solver;
  load(solver, program, unit);
  solver.initialSolve();
  if (solver.isProvenOptimal()) incumbent.post_bound(-solver.getObjValue());
  if (search == Search::relaxation_only) return;

  CbcModel model(solver);
  CbcSolverUsefulData data;
  CbcMain0(model, data);
  model.setLogLevel(0);
  const std::vector<double> values(start.begin(), start.end());
  const double cost = std::inner_product(values.begin(), values.end(), solver.getObjCoefficients(), 0.0);
  model.setBestSolution(values.data(), static_cast<int>(values.size()), cost);
  const IncumbentReporter reporter(incumbent);
  model.passInEventHandler(&reporter);
  // Preprocessing renumbers the columns, and solutions could not be posted as they are found.
  std::vector<const char*> words{"cbc", "-log", "0", "-preprocess", "off", "-increment", "1e-7", "-solve", "-quit"};
  CbcMain1(
      static_cast<int>(words.size()), words.data(), model, [](CbcModel*, int) { return 0; }, data);
  if (model.bestSolution() != nullptr && model.getObjValue() < cost) incumbent.post_solution(model.bestSolution());
  // "Infeasible" means that nothing beats the start.
  if (model.isProvenOptimal() || model.isProvenInfeasible()) incumbent.post_optimal();
}

}  // namespace

BinarySolution solve_with_cbc(const BinaryProgram& program, const std::vector<char>& start, double seconds,
                              const Environment& environment, Search search) {
  if (program.gains.empty()) return {.bound = 0, .optimal = true};
  const Stopwatch stopwatch;
  const double unit =
      std::clamp(std::ranges::max(program.gains) / 10, 1e-12, 10.0);  // Bonuses must not drown preferences.
  SharedIncumbent incumbent(start);
  environment.on_step(Environment::Step::running);
  const pid_t parent = ::getpid();
  const pid_t pid = ::fork();
  if (pid < 0) throw RunError("cannot start the solver: {}. See ulimit -u.", last_system_error());
  if (pid == 0) {
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    ::setpgid(0, 0);
    ::close(STDOUT_FILENO);
    try {
      if (::getppid() == parent) explore(program, start, unit, search, incumbent);
    } catch (...) {
      ::_exit(kExitFailed);
    }
    ::_exit(kExitDone);
  }
  ChildProcess child(pid);
  while (!child.poll() && stopwatch.seconds() < seconds && !environment.asked_to_end())
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  if (const auto status = child.poll(); status.value_or(0) != 0)
    environment.notice("The solver " + describe_status(*status) + "; keeping the best that it had found.");
  child.signal(SIGKILL);
  child.wait();
  environment.check(/*has_best_so_far=*/true);
  return incumbent.read(unit);
}

}  // namespace almanac
