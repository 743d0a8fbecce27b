// For one period, it bounds a case with the same constraints, whose cost is nowhere above the objective.
#include "host/proof/objective_bound.hpp"

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/case/outputs.hpp"
#include "host/case/plain.hpp"
#include "host/limits/limits.hpp"
#include "host/proof/quick_bound.hpp"

namespace gridswarm::proof {
namespace {

/// A cubic that is nowhere above the unit's emission. An exponential lies above each of its Taylor polynomials of odd
/// degree, and below its chord.
CostCurve cubic_under_emission(const Unit& unit, double near) {
  const Emission e = unit.emission.value_or(Emission());
  CostCurve cubic{e.e0, e.e1, e.e2};
  const auto exponential = [&e](double p) { return e.exp_amplitude * std::exp(e.exp_rate * p); };
  if (e.exp_amplitude > 0) {
    const double value = exponential(near);
    const double r = e.exp_rate;
    const double x = -r * near;
    cubic.c0 += value * (1 + x * (1 + x * (0.5 + x / 6)));
    cubic.c1 += value * r * (1 + x * (1 + x / 2));
    cubic.c2 += value * r * r * (1 + x) / 2;
    cubic.c3 = value * r * r * r / 6;
  } else if (e.exp_amplitude < 0) {
    const double low = unit.p_min - limits::kConstraintTolerance;
    const double high = unit.p_max + limits::kConstraintTolerance;
    const double slope = high > low ? (exponential(high) - exponential(low)) / (high - low) : 0;
    cubic.c0 += exponential(low) - slope * low;
    cubic.c1 += slope;
  }
  return cubic;
}

/// Generation stands for the loss.
Case priced_by(Case system, const cases::ObjectiveWeights& weights, std::span<const double> dispatch) {
  for (std::size_t i = 0; i < system.units.size(); ++i) {
    Unit& unit = system.units[i];
    const CostCurve emission =
        cubic_under_emission(unit, dispatch.empty() ? 0.5 * (unit.p_min + unit.p_max) : dispatch[i]);
    const auto reprice = [&](CostCurve& curve) {
      curve = {weights.cost * curve.c0 + weights.emission * emission.c0,
               weights.cost * curve.c1 + weights.emission * emission.c1 + weights.loss,
               weights.cost * curve.c2 + weights.emission * emission.c2,
               weights.cost * curve.c3 + weights.emission * emission.c3,
               weights.cost * curve.valve_amplitude,
               curve.valve_frequency};
    };
    reprice(unit.cost);
    for (Fuel& fuel : unit.fuels) reprice(fuel.cost);
  }
  if (system.wind) {
    for (WindFarm& farm : system.wind->farms) farm.cost = weights.cost * farm.cost + weights.loss;
  }
  return system;
}

}  // namespace

std::optional<double> objective_lower_bound(const Case& system, const cases::ObjectiveWeights& weights,
                                            std::span<const double> best_dispatch, const limits::Budget& deadline) try {
  if (weights == cases::ObjectiveWeights()) {
    const std::optional<Proof> proof = quick_proof(system, best_dispatch, deadline);
    return proof ? std::optional(proof->lower_bound) : std::nullopt;
  }
  // The proof stops at an absolute gap, which suits a cost of about this size.
  constexpr double kTypicalCost = 1e5;
  const double size =
      best_dispatch.empty() ? 0 : std::abs(cases::objective_of(weights, cases::assess(system, best_dispatch)));
  const double scale = size > 0 ? std::ldexp(1.0, std::clamp(std::ilogb(kTypicalCost / size), -60, 30)) : 1;
  const cases::ObjectiveWeights scaled{scale * weights.cost, scale * weights.emission, scale * weights.loss};
  const bool takes_weights = system.demand.size() > 1 || cases::has_grid_features(system);
  const std::optional<Proof> proof =
      takes_weights ? quick_proof(system, best_dispatch, deadline, scaled)
                    : quick_proof(priced_by(system, scaled, best_dispatch), best_dispatch, deadline);
  if (!proof) return std::nullopt;
  const double demand = takes_weights ? 0 : system.demand[0];
  const double unbalanced = static_cast<double>(system.demand.size()) * limits::kBalanceTolerance;
  return proof->lower_bound / scale - weights.loss * system.period_hours * (demand + unbalanced);
} catch (const InputError&) {
  return std::nullopt;  // The weighted coefficients are beyond the limits of a case.
}

}  // namespace gridswarm::proof
