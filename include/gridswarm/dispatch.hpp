// The parts of a dispatch. It holds, period after period, the outputs of each OutputKind in turn.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "gridswarm/check.hpp"

namespace gridswarm {

enum class OutputKind { kUnit, kWindFarm, kRenewable, kStorage, kChpPower, kChpHeat, kHeatUnit, kTie };

/// What an output is: `index` is its place in the case's list of that kind.
struct OutputSource {
  OutputKind kind = OutputKind::kUnit;
  std::size_t index = 0;
};

std::size_t outputs_per_period(const Case& system);
/// Of output `index` of a period, counted from 0.
OutputSource output_source(const Case& system, std::size_t index);
/// Without a name of its own, it is G, W, R, S, C, H or T for its kind, and its number. A CHP unit's heat is "C1 heat".
std::string output_name(const Case& system, std::size_t index);
bool has_emission(const Case& system);

/// The unit's fuels, or its one cost curve as a single fuel.
std::vector<Fuel> fuels_of(const Unit& unit);
/// For one hour at `output` MW, if it is running. The unit must belong to a valid case.
double unit_cost(const Unit& unit, double output);
double unit_emission(const Unit& unit, double output);

/// What follows from a dispatch. Each has a row for each period.
struct DispatchDetails {
  /// For each output, over the whole period and with any start. A CHP unit's cost stands with its power.
  std::vector<std::vector<double>> costs;
  std::vector<std::vector<double>> flows;   ///< The MW on each line.
  std::vector<std::vector<double>> stored;  ///< The MWh in each store at the end of the period.
};

/// Throws what `check` throws.
DispatchDetails details_of(const Case& system, std::span<const double> dispatch);

/// `check` for many dispatches, stored one after another. It validates the case only once.
std::vector<Assessment> check_each(const Case& system, std::span<const double> dispatches);

}  // namespace gridswarm
