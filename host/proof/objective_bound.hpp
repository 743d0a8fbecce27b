#pragma once

#include <optional>
#include <span>

#include "host/model/objective.hpp"

namespace gridswarm {

/// `quick_lower_bound` for any objective. With an exponential in the emission it is tight only near `best_dispatch`.
std::optional<double> objective_lower_bound(const Case& system, const ObjectiveWeights& weights,
                                            std::span<const double> best_dispatch);

}  // namespace gridswarm
