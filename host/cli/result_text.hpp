// Results as tables for people.
#pragma once

#include "gridswarm/check.hpp"
#include "gridswarm/solve.hpp"

namespace gridswarm::cli {

/// Cost, generation, loss, emission and imbalance.
void print_totals(const Case& system, std::span<const double> dispatch, const Assessment& assessment);

inline const char* no_feasible_run(const Settings& settings) {
  return settings.penalty ? "no run ended feasible; a repair (--constraints proportional) always does"
                          : "no run ended feasible";
}

/// The best solution, if any is feasible, and the statistics over the runs.
void print_result(const Problem& problem, const Result& result);

}  // namespace gridswarm::cli
