// The trade-off between cost and a second objective (docs/reference/objectives.md).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gridswarm/solve.hpp"

namespace gridswarm {

struct FrontSettings {
  Objective against = Objective::kEmission;  ///< Emission or loss.
  int points = 21;                           ///< At most this many, with the two ends.
  Settings search = {.runs = 4};             ///< For each point. It must name no objective and no weight.
};

/// A feasible dispatch, as the plain evaluator judges it.
struct FrontPoint {
  double cost = 0;
  double loss = 0;
  double emission = 0;
  double membership = 0;  ///< Its fuzzy membership in both objectives. Those of a front add up to 1.
  std::vector<double> solution;
};

/// Weighted sums, which a case with several periods takes, find only the convex hull of the front.
enum class FrontMethod { kCaps, kWeightedSums };

struct Front {
  FrontSettings settings;  ///< With every default filled in.
  FrontMethod method = FrontMethod::kCaps;
  std::string backend;
  std::string processor;
  Ending ending = Ending::kFinished;
  /// By rising cost; none dominates another. One if the objectives do not conflict, and none if no run ended feasible.
  std::vector<FrontPoint> points;
  std::optional<std::size_t> compromise;  ///< The place in `points` of the greatest membership.
  std::int64_t evaluations = 0;
  double seconds = 0;
};

/// What `gridswarm front` trades against the cost unless it is told: the loss if the case has losses but no emission,
/// and otherwise the emission.
Objective default_second_objective(const Case& system);

/// The time limit is for the whole front, and Execution::curve_points is ignored. Throws as `solve` does.
Front front(const Case& system, const FrontSettings& settings = {}, const Execution& execution = {});

}  // namespace gridswarm
