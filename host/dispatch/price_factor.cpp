#include "host/dispatch/price_factor.hpp"

#include <algorithm>

#include "host/dispatch/period_model.hpp"
#include "host/limits/limits.hpp"
#include "kernels/dispatch/curves.hpp"

namespace gridswarm::dispatch {

std::optional<double> price_factor(const Case& system, Objective priced) {
  std::vector<std::pair<double, double>> ratios_and_outputs;
  for (const Unit& unit : system.units) {
    const auto at_full_output = [&unit](const cases::ObjectiveWeights& weights) {
      const std::vector<FuelCurve> curves = objective_curves(unit, weights);
      const auto owner = std::find_if(curves.rbegin(), curves.rend(),
                                      [&](const FuelCurve& curve) { return curve.from <= unit.p_max; });
      return kernels::portable::cost_on(*owner, unit.p_max);
    };
    const double amount = at_full_output(cases::weigh(0, priced, 1));
    const double ratio = amount > 0 ? at_full_output({}) / amount : 0;
    if (ratio > 0 && ratio <= limits::kCoefficient) ratios_and_outputs.emplace_back(ratio, unit.p_max);
  }
  std::ranges::sort(ratios_and_outputs);
  std::optional<double> factor;
  const double peak = std::ranges::max(system.demand);
  double covered = 0;
  for (const auto& [ratio, output] : ratios_and_outputs) {
    factor = ratio;
    covered += output;
    if (covered >= peak) break;
  }
  return factor;
}

}  // namespace gridswarm::dispatch
