#pragma once

#include <vector>

#include "host/grid/subproblem.hpp"
#include "kernels/commitment/table.hpp"

namespace gridswarm::day {

struct CommitmentTables {
  std::vector<kernels::SwitchRow> units;
  std::vector<kernels::CommitmentNeeds> needs;
};

/// Every feasible schedule meets the needs, so the repair leaves such a schedule as it is.
CommitmentTables commitment_tables(const grid::Subproblem& whole);

}  // namespace gridswarm::day
