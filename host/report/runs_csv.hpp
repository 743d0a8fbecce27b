// runs.csv: a row for each run.
#pragma once

#include <functional>
#include <string>

#include "host/report/results.hpp"
#include "host/tables/grid.hpp"

namespace gridswarm::report {

using RunVisitor = std::function<void(const std::string& problem, const std::string& algorithm, const study::Outcome&)>;

/// Needs the columns problem, algorithm, run and objective. A run is feasible unless a column says otherwise.
void read_runs(tables::Grid grid, const RunVisitor& visit);

/// Sorted by problem, algorithm and run.
std::string runs_to_csv(const Results& results);

}  // namespace gridswarm::report
