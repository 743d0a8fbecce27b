// Results as tables for people.
#pragma once

#include <span>
#include <string>

#include "gridswarm/check.hpp"
#include "gridswarm/result.hpp"

namespace gridswarm::cli {

/// Rounded down so that the printed figure is a bound too.
std::string bound_text(double lower_bound, int places = 4);
/// One period a line, or one output a line if there is one period.
void print_dispatch(const Case& system, std::span<const double> dispatch);
/// Cost, generation, loss, emission and imbalance.
void print_totals(const Case& system, std::span<const double> dispatch, const Assessment& assessment);
/// The best solution, if any is feasible, the statistics over the runs, and the gap.
void print_result(const Problem& problem, const Result& result, const OptimalityGap& gap);

}  // namespace gridswarm::cli
