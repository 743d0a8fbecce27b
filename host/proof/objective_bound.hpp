#pragma once

#include <optional>
#include <span>

#include "host/case/objective.hpp"
#include "host/limits/budget.hpp"

namespace gridswarm::proof {

/// `quick_lower_bound` for any objective. With an exponential in the emission it is tight only near `best_dispatch`.
std::optional<double> objective_lower_bound(const Case& system, const cases::ObjectiveWeights& weights,
                                            std::span<const double> best_dispatch, const limits::Budget& deadline = {});

}  // namespace gridswarm::proof
