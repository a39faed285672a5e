#pragma once

#include <optional>
#include <vector>

#include "launcher/engine/run/environment.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

// Choose columns so as to maximise their gain, with each row's weighted sum at most its limit.
struct BinaryProgram {
  struct Row {
    std::vector<int> columns;
    std::vector<double> weights;  // All 1 if empty.
    double limit = 1;

    auto operator<=>(const Row&) const = default;
  };

  std::vector<double> gains;
  std::vector<Row> rows;
};

struct BinarySolution {
  std::vector<char> chosen;
  std::optional<double> bound;  // Unset if the time ran out before the first relaxation was solved.
  bool optimal = false;
};

enum class Search { whole, relaxation_only };

// The launcher's hidden command that runs the solver.
constexpr const char* kSolverCommand = "--serve-as-solver";

// Runs COIN-OR CBC from a feasible `start`, for `seconds` at most, or until it is asked to end.
//
// CBC looks at its clock too seldom to keep a time limit, and it has global state. So it runs in the launcher, started
// as a child process, which posts what it finds in shared memory and is killed when the time is up.
BinarySolution solve_with_cbc(const BinaryProgram& program, const std::vector<char>& start, double seconds,
                              const Hosting& hosting, const Environment& environment, Search search = Search::whole);

}  // namespace almanac
