#include "host/decomposition/dual_bound.hpp"

#include <cmath>

namespace gridswarm::decomposition {

BoundAtSolution bound_at(const Subproblem& problem, std::span<const Interval> domains,
                         const grid::ConvexSolution& solution, RampHandling ramps, limits::Budget& budget) {
  Lagrangian prices(problem);
  prices.set(solution.prices, LossEnclosure(problem, solution.schedule, budget));
  BoundAtSolution result;
  if (ramps == RampHandling::kPriced) result.cell = prices.add_ramps(solution.ramp_prices, domains);
  double total = prices.constant;
  double allowance = prices.allowance;
  double largest_error = result.cell ? limits::kInfinity : 0;
  for (const Asset& asset : assets_of(problem)) {
    if (asset.kind == AssetKind::kTrajectory && budget.is_cut_short()) return {};
    std::vector<double> point(asset.cells.size());
    const PricedMinimum least =
        pricer_for(problem, asset, part_of(asset, domains), ramps, budget)->minimise(prices, point, budget);
    if (least.value == limits::kInfinity) return {{limits::kInfinity, limits::kInfinity}};
    total += least.value;
    allowance += least.allowance + limits::kEpsilon * std::abs(total);
    const std::vector<double> now = part_of<double>(asset, solution.schedule);
    const double error = prices.priced(asset, now) - least.value;
    if (!(error > largest_error)) continue;
    largest_error = error;
    double furthest = 0;
    for (std::size_t k = 0; k < now.size(); ++k) {
      if (std::abs(point[k] - now[k]) <= furthest) continue;
      furthest = std::abs(point[k] - now[k]);
      result.cell = asset.cells[k];
      result.preferred = point[k];
    }
  }
  if (std::isfinite(total - allowance)) result.bound = {total, total - allowance};
  return result;
}

}  // namespace gridswarm::decomposition
