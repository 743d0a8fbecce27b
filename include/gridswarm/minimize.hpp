// Any of the algorithms on an objective of your own (docs/reference/cpp.md).
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "gridswarm/solve.hpp"

namespace gridswarm {

/// One entry for each variable. Equal limits fix it.
struct Bounds {
  std::vector<double> low;
  std::vector<double> high;
};

/// Sets each of `values` from one point. `points` holds them one after another, and each lies within the bounds.
/// A value that is NaN, infinite or left unset counts as the worst.
using BatchObjective = std::function<void(std::span<const double> points, std::span<double> values)>;

/// Calls `objective` on the calling thread, with the trials of all runs at once, and lets its exceptions through.
/// A run that never saw a finite value is not `feasible`. Throws InputError for bad bounds or settings, and for CUDA.
Result minimize(const BatchObjective& objective, const Bounds& bounds, const Settings& settings = {},
                const Execution& execution = {});

}  // namespace gridswarm
