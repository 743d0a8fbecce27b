#pragma once

#include <optional>
#include <vector>

#include "gridswarm/solve.hpp"

namespace gridswarm::search {

/// Nothing for no values. Equal values give exactly that mean and a deviation of 0.
std::optional<Summary> summarise(std::vector<double> values);

/// Of the objectives of all the runs, feasible or not.
std::optional<Summary> summarise_all(const std::vector<Run>& runs);

/// The summary of the same values, each less `amount`.
Summary less(const Summary& summary, double amount);

}  // namespace gridswarm::search
