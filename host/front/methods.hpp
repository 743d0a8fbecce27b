// The ways of tracing a front. Each gives its points by rising cost.
#pragma once

#include "host/front/pareto.hpp"
#include "host/front/searches.hpp"

namespace gridswarm::fronts {

/// An end is also searched with this share of the other objective, which settles ties and moves the optimum by
/// about its square.
inline constexpr double kTieBreak = 1e-6;

/// The most models in a batch whose size does not depend on the number of points.
inline constexpr int kLargestFixedBatch = 11;

/// Whether the case is one hour without coupling rows, whose cap the kernels can vary from run to run.
bool has_plain_period(const Case& system);

/// A price that makes the second objective about as large as the cost.
double levelling_price(const Case& system, Objective against);

/// For one period: the ends, and then the least cost under each of a row of caps.
std::vector<FrontPoint> trace_by_caps(const Case& system, const FrontSettings& settings, FrontSearches& searches);
/// For any case: the ends, and then again and again the sum that weighs the two sides of the widest gap equally. With
/// `auto`, the gaps that no sum can split are then filled by `search_between_sums`.
std::vector<FrontPoint> trace_by_sums(const Case& system, const FrontSettings& settings, FrontSearches& searches);
/// Adds to the archive of a day the points that weighted sums pass over: see docs/internals/fronts.md.
void search_between_sums(const Case& system, const FrontSettings& settings, FrontSearches& searches,
                         ParetoArchive& archive);
/// For an algorithm with two objectives: the best points of all its runs.
std::vector<FrontPoint> trace_by_population(const Case& system, const FrontSettings& settings, FrontSearches& searches);

}  // namespace gridswarm::fronts
