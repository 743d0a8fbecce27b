// The outputs that one unit may take on its own: limits, ramps, zones and its own emission cap.
#pragma once

#include <vector>

#include "host/case/plain.hpp"

namespace gridswarm::envelope {

/// Intervals in rising order that keep every constraint, or failing that, keep it within half of its tolerance.
std::vector<cases::Interval> strict_outputs(const Unit& unit);
/// Intervals in rising order that hold every output that the plain evaluator accepts.
std::vector<cases::Interval> tolerated_outputs(const Unit& unit);

/// No smaller than the sum of the sizes of the emission's terms, anywhere in `range`.
double emission_size(const Emission& emission, cases::Interval range);
double emission_slope(const Emission& emission, double p);

}  // namespace gridswarm::envelope
