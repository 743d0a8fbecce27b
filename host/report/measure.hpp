// The value by which runs are ranked, and what tables and figures call it.
#pragma once

#include <optional>
#include <string>

#include "host/report/data/results.hpp"

namespace gridswarm::report {

/// Lower is better. It is infinite for a run that is infeasible or has no finite objective.
double ranked_value(const study::Outcome& run);

struct Measure {
  std::string name;  ///< Such as "Cost".
  std::string unit;  ///< Such as "$/h". It may be empty.
  /// A function's known minimum. Papers print the error, which is the value minus this.
  std::optional<double> minimum;

  /// "Cost ($/h)", with `words` in place of the name if they are given.
  [[nodiscard]] std::string title(const std::string& words = {}) const;
};

/// Whether the totals of the case are those of one hour, so that they are in $/h and MW, and not in $ and MWh.
inline bool is_one_hour(const Case& system) { return system.demand.size() == 1 && system.period_hours == 1; }

Measure measure_of(const Case& system, Objective objective);
/// `unit` replaces the usual one, unless it is empty.
Measure measure_of(const ProblemRuns& runs, const std::string& unit);

}  // namespace gridswarm::report
