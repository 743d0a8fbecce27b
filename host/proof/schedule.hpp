// The proof for a case with several periods or with coupling rows.
#pragma once

#include "gridswarm/prove.hpp"
#include "host/case/objective.hpp"
#include "host/limits/budget.hpp"

namespace gridswarm::proof {

/// Its `cost` and its bound are those of the objective.
Proof prove_schedule(const Case& system, const cases::ObjectiveWeights& weights, const ProofSettings& settings,
                     limits::Budget& budget);

}  // namespace gridswarm::proof
