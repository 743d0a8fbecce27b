#pragma once

#include <optional>

#include "gridswarm/solve.hpp"

namespace gridswarm::dispatch {

/// The price of one unit of emission, or of one MW of loss. Each unit has a ratio: its cost at `p_max` over its
/// emission there, or over `p_max`. In rising order of ratio the units are loaded fully until they cover the peak
/// demand, and the last one's ratio is the factor. Units whose ratio is not positive and finite are left out.
std::optional<double> price_factor(const Case& system, Objective priced);

}  // namespace gridswarm::dispatch
