// The bound that `solve` and the study report show beside their results.
#pragma once

#include <optional>
#include <span>

#include "gridswarm/case.hpp"

namespace gridswarm::proof {

/// What `prove` reaches in a fixed amount of work, a fraction of a second, so the same arguments give the same bound.
/// `best_dispatch` may be empty. Gives nothing for a case that is proved infeasible, or too large for that much work.
std::optional<double> quick_lower_bound(const Case& system, std::span<const double> best_dispatch);

}  // namespace gridswarm::proof
