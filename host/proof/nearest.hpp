// The feasible dispatches near a given one. The proof finds them, with squared distance in place of cost.
#pragma once

#include <span>
#include <vector>

#include "gridswarm/case.hpp"

namespace gridswarm::proof {

/// The feasible dispatch at the least Euclidean distance, or an empty one if none was found. Wind counts by its total,
/// and periods are taken one after another.
std::vector<double> nearest_feasible(const Case& system, std::span<const double> dispatch);
/// The same for a case without coupling rows.
std::vector<double> nearest_by_periods(const Case& system, std::span<const double> dispatch);

/// False if it is proved that no feasible dispatch has each output within its `radius` of the given one.
bool may_be_feasible_within(const Case& system, std::span<const double> dispatch, std::span<const double> radius);

}  // namespace gridswarm::proof
