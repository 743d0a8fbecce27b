#pragma once

#include "host/decomposition/pricer.hpp"

namespace gridswarm::decomposition {

/// `pricer_for` a unit over all periods. If its ramps are kept it moves between levels. Otherwise it takes its best
/// output in each period in which it runs.
std::unique_ptr<Pricer> trajectory_pricer(const Subproblem& problem, const Asset& asset,
                                          std::span<const Interval> domains, RampHandling ramps,
                                          limits::Budget& budget);

}  // namespace gridswarm::decomposition
