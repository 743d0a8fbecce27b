// A case with coupling rows in the kernels' terms: see kernels/grid/table.hpp.
#pragma once

#include <span>
#include <vector>

#include "host/day/day_model.hpp"
#include "host/grid/subproblem.hpp"

namespace gridswarm::day {

/// The curves, ranges and ramps of all outputs. `fallback` is a feasible schedule for the whole case.
DayModel grid_day(const grid::Subproblem& whole, std::span<const double> fallback);

/// That day with its rows, stores, commitment and regions, as one block.
std::vector<double> pack_grid(const DayModel& day, const grid::Subproblem& whole, std::span<const double> fallback);

}  // namespace gridswarm::day
