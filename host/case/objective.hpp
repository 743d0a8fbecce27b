// What a search on a case minimises.
#pragma once

#include "gridswarm/check.hpp"
#include "gridswarm/solve.hpp"

namespace gridswarm::cases {

/// The objective is the sum of each quantity times its weight. No weight is negative.
struct ObjectiveWeights {
  double cost = 1;
  double emission = 0;
  double loss = 0;

  [[nodiscard]] ObjectiveWeights times(double factor) const {
    return {factor * cost, factor * emission, factor * loss};
  }
  bool operator==(const ObjectiveWeights&) const = default;
};

/// `cost_weight` times the cost plus `other_weight` times `other`, which is emission or loss.
inline ObjectiveWeights weigh(double cost_weight, Objective other, double other_weight) {
  return {cost_weight, other == Objective::kEmission ? other_weight : 0, other == Objective::kLoss ? other_weight : 0};
}

/// The settings are resolved.
inline ObjectiveWeights objective_weights(const Settings& settings) {
  if (settings.objective.value_or(Objective::kCost) == Objective::kCost) return {};
  const double weight = settings.weight.value_or(0);
  return weigh(weight, *settings.objective, (1 - weight) * settings.price_factor.value_or(1));
}

inline bool minimises_cost(const Settings& settings) { return objective_weights(settings) == ObjectiveWeights(); }

/// Without any penalty.
inline double objective_of(const ObjectiveWeights& weights, const Assessment& assessment) {
  return weights.cost * assessment.cost + weights.emission * assessment.emission + weights.loss * assessment.loss;
}

}  // namespace gridswarm::cases
