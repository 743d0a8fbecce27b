// The model's formulas in plain code, for host code that needs one of them alone. The case must be valid.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "gridswarm/check.hpp"
#include "gridswarm/dispatch.hpp"
#include "host/limits/interval.hpp"

namespace gridswarm::cases {

using limits::Interval;

/// A series has one number, or one for each period.
inline double in_period(const std::vector<double>& series, std::size_t period) {
  return series[series.size() == 1 ? 0 : period];
}

/// The unit's name, or "G" and its number from 1.
std::string unit_name(const Case& system, std::size_t unit);

/// The limits tightened by the ramps from `p_previous`; `low` exceeds `high` if the unit cannot reach them.
Interval first_period_window(const Unit& unit);
/// What is left of `window` outside the unit's zones, in rising order.
std::vector<Interval> outside_zones(const Unit& unit, Interval window);
/// The farm's own limit, or infinity.
double farm_capacity(const WindFarm& farm, std::size_t period);

/// Makes `single`, a copy of `system`, the case of one period. Of the ramps there remains how far a unit can have come
/// from `p_previous`, with each step after the first longer by `slack`.
void select_period(const Case& system, std::size_t period, Case& single, double slack = 0);

/// The output that each row of the loss matrix stands for: the units, and then the power of the CHP units.
std::vector<std::size_t> lossy_outputs(const Case& system);
/// In MW, for the outputs of one period.
double transmission_loss(const Case& system, std::span<const double> outputs);

/// `check` without validating the case again.
Assessment assess(const Case& system, std::span<const double> dispatch, std::optional<double> tolerance = {});

}  // namespace gridswarm::cases
