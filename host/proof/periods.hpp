// The bound for a case of several periods. With a price on each ramp between them in place of its limit, the periods
// are independent and their bounds add up.
#pragma once

#include "gridswarm/prove.hpp"
#include "host/limits/budget.hpp"

namespace gridswarm::proof {

Proof prove_periods(const Case& system, const ProofSettings& settings, limits::Budget& budget);

}  // namespace gridswarm::proof
