// The best schedule of a subproblem while its costs are taken as convex, with the multipliers of its rows.
#pragma once

#include <span>

#include "host/grid/convex_program.hpp"

namespace gridswarm::grid {

/// With `relaxed_cells`. It is the optimum if the model is convex. The schedule is empty if the ramps cannot be kept.
ConvexSolution solve_relaxation(const Subproblem& problem, limits::Budget& budget);

/// With `local_cells` around `near`, which need not be feasible. A store does not charge and discharge at once.
ConvexSolution solve_locally(const Subproblem& problem, std::span<const Interval> domains, std::span<const double> near,
                             limits::Budget& budget, const ConvexSettings& settings = {});

/// The schedule nearest to `target` among those of `local_cells` around `near`. The model has no weights.
ConvexSolution project(const Subproblem& problem, std::span<const double> target, std::span<const double> near,
                       limits::Budget& budget);

/// Repeats `solve_locally` for as long as that gains. Returns the best feasible one, or else the last.
ConvexSolution descend(const Subproblem& problem, std::span<const double> near, limits::Budget& budget);

}  // namespace gridswarm::grid
