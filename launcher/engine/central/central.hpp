#pragma once

#include <vector>

#include "agents/strategies/options.hpp"
#include "launcher/engine/run/environment.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

// A baseline that sees the whole problem, and has no agents.
struct CentralSolver {
  std::string_view name;
  // Sets the solution's placements and, where it proves one, its bound.
  void (*place)(const Problem&, const RunRequest&, const Environment&, Solution&);
  StrategyOptions options;
  bool is_random = false;  // Its result depends on the seed.
  bool proves_bound = false;
};

const std::vector<CentralSolver>& central_solvers();
// Null if there is none of that name.
const CentralSolver* find_central_solver(std::string_view name);
inline bool is_central(std::string_view strategy) { return find_central_solver(strategy) != nullptr; }

// Under a privacy mode it works with the values that people would release.
Solution solve_centrally(const Problem& problem, const RunRequest& request, const Environment& environment);

}  // namespace almanac
