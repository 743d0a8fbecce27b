// Branch and bound on a case of one period.
#pragma once

#include "gridswarm/prove.hpp"
#include "host/limits/budget.hpp"

namespace gridswarm::proof {

/// Takes its limits on time and steps from `budget`. The first node is bounded whatever they are.
Proof prove_period(const Case& system, const ProofSettings& settings, limits::Budget& budget);

}  // namespace gridswarm::proof
