// Where a relaxation's solution is furthest from the truth, and so where to split its box.
#pragma once

#include <optional>
#include <vector>

#include "host/proof/relaxation.hpp"

namespace gridswarm::proof {

/// One side takes the outputs up to `at`, and the other every double above it.
struct Split {
  std::size_t supplier = 0;
  double at = 0;
  cases::Interval mixed;  ///< The outputs that the relaxation mixes.
};

struct RelaxationGap {
  std::vector<double> outputs;  ///< The relaxation's solution.
  double error = 0;             ///< About how much more these outputs cost than the relaxation says.
  std::optional<Split> split;
};

void measure_gap(const Formulation& formulation, const Relaxation& relaxation, RelaxationGap& gap);

}  // namespace gridswarm::proof
