// The Lagrangian bound at the multipliers of a convex solution. It holds whether or not the subproblem is convex, and
// if it is convex, the bound meets the solution's objective.
#pragma once

#include <optional>
#include <span>

#include "host/decomposition/pricer.hpp"
#include "host/grid/convex_program.hpp"

namespace gridswarm::decomposition {

struct DualBound {
  double exact = -limits::kInfinity;  ///< For schedules that keep every constraint exactly.
  double safe = -limits::kInfinity;   ///< For all that the plain evaluator accepts, and in spite of rounding.

  void raise_to(const DualBound& other) { *this = {std::max(exact, other.exact), std::max(safe, other.safe)}; }
};

struct BoundAtSolution {
  DualBound bound;
  /// The cell that does most to hold the bound below the solution, and the output that it would rather have. For a unit
  /// that is not yet known to be on, that may be 0.
  std::optional<std::size_t> cell;
  double preferred = 0;
};

BoundAtSolution bound_at(const Subproblem& problem, std::span<const Interval> domains,
                         const grid::ConvexSolution& solution, RampHandling ramps, limits::Budget& budget);

}  // namespace gridswarm::decomposition
