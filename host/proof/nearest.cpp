#include "host/proof/nearest.hpp"

#include <algorithm>

#include "host/case/plain.hpp"
#include "host/decomposition/feasibility.hpp"
#include "host/decomposition/schedule_search.hpp"
#include "host/grid/convex_solve.hpp"
#include "host/limits/interval.hpp"
#include "host/limits/limits.hpp"
#include "host/proof/tree.hpp"

namespace gridswarm::proof {
namespace {

/// Solves one period after another, each as a case whose cost is the squared distance. The wind is its last unit.
class Projection {
 public:
  explicit Projection(const Case& system)
      : system_(system), single_{.units = system.units, .emission_max = system.emission_max, .loss = system.loss} {
    for (Unit& unit : single_.units) {
      previous.push_back({unit.p_previous.value_or(-limits::kInfinity), unit.p_previous.value_or(limits::kInfinity)});
      unit.fuels.clear();
      unit.p_previous.reset();
    }
    if (!system.wind) return;
    single_.units.emplace_back();
    if (auto& loss = single_.loss) {
      for (std::vector<double>& row : loss->b) row.push_back(0);
      loss->b.emplace_back(single_.units.size(), 0);
      if (!loss->b0.empty()) loss->b0.push_back(0);
    }
  }

  /// `radius` may be empty, for no limit.
  Proof solve(std::size_t period, std::span<const double> outputs, std::span<const double> radius) {
    const auto near = [&](std::size_t i) {
      return radius.empty() ? cases::Interval{-limits::kInfinity, limits::kInfinity}
                            : cases::Interval{outputs[i] - radius[i], outputs[i] + radius[i]};
    };
    bool possible = true;
    const auto nonempty = [&possible](cases::Interval range) {
      possible = possible && range.low - range.high <= limits::kConstraintTolerance;
      return cases::Interval{std::min(range.low, range.high), range.high};
    };
    const auto price_by_distance = [](Unit& unit, cases::Interval range, double target) {
      unit.p_min = range.low;
      unit.p_max = range.high;
      unit.cost = {target * target, -2 * target, 1};
    };
    for (std::size_t i = 0; i < system_.units.size(); ++i) {
      const Unit& unit = system_.units[i];
      const cases::Interval reach{previous[i].low - unit.ramp_down.value_or(limits::kInfinity),
                                  previous[i].high + unit.ramp_up.value_or(limits::kInfinity)};
      previous[i] = nonempty(reach.within({unit.p_min, unit.p_max}).within(near(i)));
      price_by_distance(single_.units[i], previous[i], outputs[i]);
    }
    single_.demand = {system_.demand[period]};
    if (const auto& wind = system_.wind) {
      cases::Interval total;
      double target = 0;
      for (std::size_t k = 0, i = system_.units.size(); k < wind->farms.size(); ++k, ++i) {
        const cases::Interval range = nonempty(near(i).within({0, cases::farm_capacity(wind->farms[k], period)}));
        total = {total.low + range.low, total.high + range.high};
        target += outputs[i];
      }
      const double limit = wind->penetration * std::max(single_.demand[0], 0.0);
      price_by_distance(single_.units.back(), nonempty(total.within({0, limit})), target);
    }
    if (!possible) return {.status = ProofStatus::kInfeasible};
    limits::Budget budget{.step_limit = 50'000'000 / static_cast<std::int64_t>(system_.demand.size())};
    return proof::prove_period(single_, {.gap = 1e-4}, budget);
  }

  std::vector<cases::Interval> previous;  ///< Where each unit may have been in the period before.

 private:
  const Case& system_;
  Case single_;
};

/// Brings each farm within its limits, and then lets them make up `total` in turn.
void share_wind(const Wind& wind, std::size_t period, double total, std::span<double> farms) {
  for (std::size_t k = 0; k < farms.size(); ++k) {
    farms[k] = std::clamp(farms[k], 0.0, cases::farm_capacity(wind.farms[k], period));
    total -= farms[k];
  }
  for (std::size_t k = 0; k < farms.size(); ++k) {
    const double moved = std::clamp(farms[k] + total, 0.0, cases::farm_capacity(wind.farms[k], period));
    total -= moved - farms[k];
    farms[k] = moved;
  }
}

bool is_ruled_out_within(const Case& system, std::span<const double> dispatch, std::span<const double> radius) {
  constexpr std::int64_t kSteps = 50'000'000;
  const grid::GridModel model(system, {0, 0, 0});
  grid::Subproblem near(model);
  for (std::size_t cell = 0; cell < near.cells(); ++cell) {
    const double reach = radius[cell] + limits::kConstraintTolerance;
    near.domains[cell] = near.domains[cell].within({dispatch[cell] - reach, dispatch[cell] + reach});
    if (near.domains[cell].is_empty()) return true;
  }
  limits::Budget budget;
  decomposition::ScheduleSearch search(std::move(near), {.gap = limits::kBalanceTolerance}, budget);
  search.relax();
  search.rule_out(kSteps);
  return search.lower_bound() == limits::kInfinity;
}

}  // namespace

std::vector<double> nearest_feasible(const Case& system, std::span<const double> dispatch) {
  if (!cases::has_grid_features(system)) return nearest_by_periods(system, dispatch);
  if (cases::assess(system, dispatch).feasible) return {dispatch.begin(), dispatch.end()};
  const grid::GridModel model(system, {0, 0, 0});
  const grid::Subproblem whole(model);
  limits::Budget budget;
  grid::ConvexSolution nearest = grid::project(whole, dispatch, dispatch, budget);
  if (!nearest.is_feasible) {
    const std::vector<double> any = decomposition::decide_feasibility(system, budget).schedule;
    if (!any.empty()) nearest = grid::project(whole, dispatch, any, budget);
  }
  return nearest.is_feasible ? nearest.schedule : std::vector<double>();
}

std::vector<double> nearest_by_periods(const Case& system, std::span<const double> dispatch) {
  std::vector<double> nearest(dispatch.begin(), dispatch.end());
  if (cases::assess(system, nearest).feasible) return nearest;
  const std::size_t width = outputs_per_period(system);
  const std::size_t units = system.units.size();
  Projection projection(system);
  for (std::size_t period = 0; period < system.demand.size(); ++period) {
    const std::span<double> outputs = std::span(nearest).subspan(period * width, width);
    const std::vector<double> found = projection.solve(period, outputs, {}).solution;
    if (found.empty()) return {};
    for (std::size_t i = 0; i < units; ++i) {
      outputs[i] = found[i];
      projection.previous[i] = {found[i], found[i]};
    }
    if (system.wind) share_wind(*system.wind, period, found.back(), outputs.subspan(units));
  }
  if (!cases::assess(system, nearest).feasible) nearest.clear();
  return nearest;
}

bool may_be_feasible_within(const Case& system, std::span<const double> dispatch, std::span<const double> radius) {
  if (cases::assess(system, dispatch).feasible) return true;
  if (cases::has_grid_features(system)) return !is_ruled_out_within(system, dispatch, radius);
  const std::size_t width = outputs_per_period(system);
  Projection projection(system);
  for (std::size_t period = 0; period < system.demand.size(); ++period) {
    const std::size_t first = period * width;
    const Proof proof = projection.solve(period, dispatch.subspan(first, width), radius.subspan(first, width));
    if (proof.status == ProofStatus::kInfeasible) return false;
  }
  return true;
}

}  // namespace gridswarm::proof
