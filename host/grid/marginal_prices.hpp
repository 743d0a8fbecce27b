#pragma once

#include <span>
#include <vector>

#include "host/grid/subproblem.hpp"

namespace gridswarm::grid {

/// A dispatch that the plain evaluator accepts, moved within its tolerances onto exactly allowed outputs.
std::vector<double> on_allowed_outputs(const Subproblem& problem, std::span<const double> dispatch);

/// For each period, the cost of one more MWh at each bus: the multipliers of the convex program around a feasible
/// dispatch. Empty if the case is too large for that, or if it does not end soon after `budget` is cut short.
std::vector<std::vector<double>> marginal_prices(const Case& system, std::span<const double> dispatch,
                                                 limits::Budget budget = {});

/// About how long a model and one convex program of a case take to set up, which cannot be interrupted.
double seconds_to_set_up(const Case& system);

}  // namespace gridswarm::grid
