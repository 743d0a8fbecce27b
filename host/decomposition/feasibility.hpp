// Whether a case can be met at all.
#pragma once

#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "host/limits/budget.hpp"

namespace gridswarm::decomposition {

struct Feasibility {
  /// It owes nothing to the costs, so it favours no algorithm, and it lies well inside the limits if it can.
  std::vector<double> schedule;
  bool is_ruled_out = false;  ///< It is proved that there is none.
  std::string reason;         ///< If there is no schedule: the period and the constraint that are at fault.
};

/// The case is valid.
Feasibility decide_feasibility(const Case& system, limits::Budget& budget);

}  // namespace gridswarm::decomposition
