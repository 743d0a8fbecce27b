// Units whose outputs can be put in order without losing the optimum, so that the tree need not try their permutations.
#pragma once

#include <cstddef>
#include <vector>

#include "host/case/plain.hpp"

namespace gridswarm::proof {

struct UnitRank {
  std::size_t unit = 0;
  bool follows = false;    ///< Some optimum gives this unit no more output than the one before it in the list.
  bool identical = false;  ///< It follows, and has the very same cost.
};

/// Every unit once. `allowed` holds the outputs that each may take.
std::vector<UnitRank> rank_units(const Case& system, const std::vector<std::vector<cases::Interval>>& allowed);

}  // namespace gridswarm::proof
