// A proof with a fixed amount of work, a fraction of a second, so that the same input always gets the same bound.
#pragma once

#include <optional>
#include <span>

#include "gridswarm/prove.hpp"
#include "host/case/objective.hpp"
#include "host/limits/budget.hpp"

namespace gridswarm::proof {

/// Nothing if the case is infeasible or very large, or if `deadline` leaves no time. `best_dispatch` may be empty. The
/// weights are as for `prove_without_prices`.
std::optional<Proof> quick_proof(const Case& system, std::span<const double> best_dispatch,
                                 const limits::Budget& deadline = {}, const cases::ObjectiveWeights& weights = {});

}  // namespace gridswarm::proof
