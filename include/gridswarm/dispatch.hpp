// The parts of a dispatch. It holds, period after period, the outputs of the thermal units and then of the wind farms.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "gridswarm/check.hpp"

namespace gridswarm {

std::size_t outputs_per_period(const Case& system);
/// The name of output `index` of a period, counted from 0. A unit without a name is G1, G2, ..., and a farm W1, W2, ...
std::string output_name(const Case& system, std::size_t index);
bool has_emission(const Case& system);

/// The unit's fuels, or its one cost curve as a single fuel.
std::vector<Fuel> fuels_of(const Unit& unit);
/// For one period at `output` MW. The unit must belong to a valid case.
double unit_cost(const Unit& unit, double output);
double unit_emission(const Unit& unit, double output);

/// `check` for many dispatches, stored one after another. It validates the case only once.
std::vector<Assessment> check_each(const Case& system, std::span<const double> dispatches);

}  // namespace gridswarm
