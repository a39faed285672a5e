#pragma once

namespace almanac {

// The solver's side of `solve_with_cbc`. It reads a proto::SolverTask from standard input, and its standard output is
// the file of a SharedIncumbent. Returns the exit status.
int serve_as_solver();

}  // namespace almanac
