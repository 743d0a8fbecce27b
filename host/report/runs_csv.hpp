// runs.csv: a row for each run.
#pragma once

#include <functional>
#include <string>

#include "host/report/results.hpp"

namespace gridswarm::report {

using RunVisitor = std::function<void(const std::string& problem, const std::string& algorithm, const study::Outcome&)>;

/// Needs the columns problem, algorithm, run and objective. A run is feasible unless a column says otherwise.
void read_runs_csv(const std::string& path, const text::Notify& notify, const RunVisitor& visit);

/// Sorted by problem, algorithm and run.
std::string runs_to_csv(const Results& results);

}  // namespace gridswarm::report
