#include "launcher/solver/cbc.hpp"

#include <sys/prctl.h>

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <OsiClpSolverInterface.hpp>
#include <csignal>
#include <cstdlib>
#include <numeric>

#include "launcher/engine/central/shared_incumbent.hpp"
#include "proto/report.pb.h"

namespace almanac {
namespace {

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

// CBC minimises.
void load(OsiClpSolverInterface& solver, const proto::SolverTask& task) {
  const int count = task.gains_size();
  const CoinPackedMatrix matrix(false, count, task.limits_size(), task.columns_size(), task.weights().data(),
                                task.columns().data(), task.row_starts().data(), nullptr);
  std::vector<double> costs(count);
  std::ranges::transform(task.gains(), costs.begin(), std::negate{});
  solver.loadProblem(matrix, nullptr, std::vector<double>(count, 1).data(), costs.data(), nullptr,
                     task.limits().data());
  for (int column = 0; column < count; ++column) solver.setInteger(column);
  solver.messageHandler()->setLogLevel(0);
}

void explore(const proto::SolverTask& task, SharedIncumbent& incumbent) {
  const std::vector<char> start = incumbent.read().chosen;
  OsiClpSolverInterface solver;
  load(solver, task);
  solver.initialSolve();
  if (solver.isProvenOptimal()) incumbent.post_bound(-solver.getObjValue());
  if (task.relaxation_only()) return;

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

int serve_as_solver() {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  proto::SolverTask task;
  if (!task.ParseFromFileDescriptor(STDIN_FILENO) || task.parent() != ::getppid())
    throw InputError("{} is only for the strategy exact to start.", kSolverCommand);
  SharedIncumbent incumbent(STDOUT_FILENO, task.gains_size());
  ::close(STDOUT_FILENO);  // CBC must not print into the incumbent.
  explore(task, incumbent);
  std::_Exit(kExitDone);  // The caller is waiting, and all that it needs is in the incumbent.
}

}  // namespace almanac
