// Results as tables for people.
#pragma once

#include <string>

#include "gridswarm/result.hpp"

namespace gridswarm::cli {

/// Rounded down so that the printed figure is a bound too.
std::string bound_text(double lower_bound, int places = 4);
/// The best solution, if any is feasible, the statistics over the runs, and the gap.
void print_result(const Problem& problem, const Result& result, const OptimalityGap& gap);

}  // namespace gridswarm::cli
