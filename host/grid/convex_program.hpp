// Writes convex cells, and some of their rows and ramps, as a program for the barrier method. A row may be missed at a
// high price, so there always is an answer, which shows what cannot be met.
#pragma once

#include <vector>

#include "host/grid/convex_cells.hpp"

namespace gridswarm::grid {

/// The constraints that a program includes. Most lines and ramps never bind, and join only once they are broken.
struct ActiveSet {
  std::vector<bool> rows;   ///< Row after row, for each period.
  std::vector<bool> ramps;  ///< For each cell, the ramp into it.
};

struct ConvexSettings {
  double used_tolerance = 0;  ///< The share of its tolerance by which each row is eased.
  double miss_price = 1e3;    ///< As a multiple of the typical price.
};

struct ConvexSolution {
  std::vector<double> schedule;
  std::vector<RowPrice> prices;
  std::vector<double>
      ramp_prices;               ///< For each cell: positive if the ramp down into it binds, negative for the ramp up.
  std::vector<RowPrice> misses;  ///< The rows that are missed, with the amount in place of a price.
  bool is_feasible = false;
};

/// Leaves `is_feasible` false.
ConvexSolution solve_program(const Subproblem& problem, const std::vector<ConvexCell>& cells, const ActiveSet& active,
                             const ConvexSettings& settings, limits::Budget& budget);

}  // namespace gridswarm::grid
