// The parts of a case beyond its units, for `show`.
#pragma once

#include "gridswarm/case.hpp"

namespace gridswarm::cli {

/// Commitment, wind, renewables, storage, reserve, heat, the network, and all that changes from period to period.
void print_grid(const Case& system);

}  // namespace gridswarm::cli
