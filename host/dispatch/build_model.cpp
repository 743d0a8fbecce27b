#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/dispatch/period_model.hpp"
#include "host/dispatch/roots.hpp"
#include "host/limits/limits.hpp"
#include "kernels/dispatch/curves.hpp"

namespace gridswarm::dispatch {
namespace {

namespace lane = kernels::portable;

/// A curve with more humps than this is `fine`: see FuelCurve.
constexpr double kMostCoarseHumps = 13;

bool has_farms(const Case& system) { return system.wind && !system.wind->farms.empty(); }

std::vector<std::size_t> farms_by_price(const Wind& wind) {
  std::vector<std::size_t> order(wind.farms.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return wind.farms[k].cost; });
  return order;
}

/// Wind causes no loss or emission, so the cheaper farm always runs first, and the farms act as one unit.
Unit wind_as_a_unit(const Case& system) {
  const double cap = system.wind->penetration * std::max(system.demand[0], 0.0);
  Unit unit;
  double cost_so_far = 0;
  for (const std::size_t k : farms_by_price(*system.wind)) {
    const WindFarm& farm = system.wind->farms[k];
    const double from = unit.p_max;
    unit.p_max = std::min(cap, from + cases::farm_capacity(farm, 0));
    if (unit.p_max == from) continue;
    unit.fuels.push_back({from, unit.p_max, {cost_so_far - farm.cost * from, farm.cost}});
    cost_so_far += farm.cost * (unit.p_max - from);
  }
  return unit;
}

FuelCurve curve_of(const Fuel& fuel, const Emission& emission, const cases::ObjectiveWeights& weights) {
  const CostCurve& cost = fuel.cost;
  FuelCurve curve{.from = fuel.p_min,
                  .low = fuel.p_min,
                  .high = fuel.p_max,
                  .c0 = weights.cost * cost.c0 + weights.emission * emission.e0,
                  .c1 = weights.cost * cost.c1 + weights.emission * emission.e1 + weights.loss,
                  .c2 = weights.cost * cost.c2 + weights.emission * emission.e2,
                  .c3 = weights.cost * cost.c3,
                  .exp_amplitude = weights.emission * emission.exp_amplitude,
                  .exp_rate = emission.exp_rate};
  curve.has_exponential = curve.exp_amplitude != 0;
  const double frequency = std::abs(cost.valve_frequency);
  if (cost.valve_amplitude == 0 || frequency < 1e-100) return curve;
  curve.has_valves = true;
  curve.amplitude = weights.cost * std::abs(cost.valve_amplitude);
  curve.humps_per_mw = frequency / lane::kPi;
  curve.hump_width = lane::kPi / frequency;
  curve.fine = lane::humps_at(curve, curve.high) > kMostCoarseHumps;
  const double least_curvature = std::min(lane::smooth_derivatives(curve, curve.low).curvature,
                                          lane::smooth_derivatives(curve, curve.high).curvature);
  curve.rippled = curve.amplitude * frequency * frequency >= least_curvature;
  return curve;
}

/// Appends the parts of `range` where the emission is within `cap`.
void keep_within_cap(const kernels::EmissionCurve& emission, double cap, cases::Interval range,
                     std::vector<Range>& kept) {
  // The curvature changes sign at most once, so splitting there, then where the slope does, leaves monotone parts.
  std::vector<double> cuts = {range.low, range.high};
  const auto split = [&cuts](const auto& sign) {
    for (std::size_t k = cuts.size() - 1; k > 0; --k) {
      const bool left = sign(cuts[k - 1]);
      if (left == sign(cuts[k])) continue;
      const double cut = last_where(cuts[k - 1], cuts[k], [&](double p) { return sign(p) == left; });
      cuts.insert(cuts.begin() + static_cast<std::ptrdiff_t>(k), cut);
    }
  };
  split([&](double p) { return lane::emission_derivatives(emission, p).curvature > 0; });
  split([&](double p) { return lane::emission_derivatives(emission, p).slope > 0; });
  // Within the tolerance of a result, and for a large cap below it by more than rounding can add.
  const double safe_cap = cap + 0.1 * limits::kConstraintTolerance - (std::abs(cap) > 1e4 ? 1e-14 * std::abs(cap) : 0);
  const auto within = [&](double p) { return lane::emission_at(emission, p) <= safe_cap; };
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    Range part{cuts[k - 1], cuts[k]};
    if (!within(part.low) && !within(part.high)) continue;
    if (!within(part.low)) part.low = last_where(part.high, part.low, within);
    if (!within(part.high)) part.high = last_where(part.low, part.high, within);
    if (!kept.empty() && kept.back().high == part.low) {
      kept.back().high = part.high;
    } else {
      kept.push_back(part);
    }
  }
}

std::vector<Range> allowed_ranges(const Unit& unit, const kernels::EmissionCurve& emission, const std::string& name) {
  const cases::Interval window = cases::first_period_window(unit);
  if (window.low > window.high) {
    throw InfeasibleError(
        fmt::format("infeasible: {} cannot reach its limits ({} to {} MW) within its ramp from p_previous = {}", name,
                    unit.p_min, unit.p_max, *unit.p_previous));
  }
  const std::vector<cases::Interval> outside = cases::outside_zones(unit, window);
  if (outside.empty()) {
    throw InfeasibleError(fmt::format("infeasible: all that {} can reach ({} to {} MW) lies in its prohibited zones",
                                      name, window.low, window.high));
  }
  std::vector<Range> ranges;
  for (const cases::Interval& range : outside) {
    if (unit.emission && unit.emission->max) {
      keep_within_cap(emission, *unit.emission->max, range, ranges);
    } else {
      ranges.push_back({range.low, range.high});
    }
  }
  if (ranges.empty()) {
    throw InfeasibleError(fmt::format("infeasible: {} exceeds its emission cap of {} at every allowed output", name,
                                      *unit.emission->max));
  }
  return ranges;
}

void add_unit(PeriodModel& model, const Unit& unit, const std::string& name, const cases::ObjectiveWeights& weights) {
  UnitRow row{};
  if (const auto& e = unit.emission) row.emission = {e->e0, e->e1, e->e2, e->exp_amplitude, e->exp_rate};
  const std::vector<FuelCurve> curves = objective_curves(unit, weights);
  const std::vector<Range> ranges = allowed_ranges(unit, row.emission, name);
  row.low = ranges.front().low;
  row.high = ranges.back().high;
  row.first_curve = static_cast<int>(model.curves.size());
  row.curve_count = static_cast<int>(curves.size());
  row.first_range = static_cast<int>(model.ranges.size());
  row.range_count = static_cast<int>(ranges.size());
  model.curves.insert(model.curves.end(), curves.begin(), curves.end());
  model.ranges.insert(model.ranges.end(), ranges.begin(), ranges.end());
  model.units.push_back(row);
}

void add_loss(PeriodModel& model, const Loss& loss) {
  const std::size_t n = model.size();
  model.table.has_loss = true;
  model.table.demand += loss.b00 * loss.base_mva;
  model.loss_linear = loss.b0;
  model.loss_linear.resize(n);
  model.loss_matrix.resize(n * n);
  for (std::size_t i = 0; i < loss.b.size(); ++i) {
    for (std::size_t j = 0; j < loss.b.size(); ++j) {
      model.loss_matrix[i * n + j] = (loss.b[i][j] + loss.b[j][i]) / (2 * loss.base_mva);
    }
  }
}

}  // namespace

std::vector<FuelCurve> objective_curves(const Unit& unit, const cases::ObjectiveWeights& weights) {
  const Emission emission = unit.emission.value_or(Emission());
  if (weights.cost == 0) return {curve_of({unit.p_min, unit.p_max, {}}, emission, weights)};
  std::vector<FuelCurve> curves;
  for (const Fuel& fuel : fuels_of(unit)) curves.push_back(curve_of(fuel, emission, weights));
  // Each shared edge goes to the cheapest of the curves that meet there; a fuel may be a single point.
  for (std::size_t first = 0, last = 1; last < curves.size(); first = last++) {
    const double edge = curves[first].high;
    while (last + 1 < curves.size() && curves[last].high == edge) ++last;
    std::size_t owner = first;
    for (std::size_t k = first; k <= last; ++k) {
      if (lane::cost_on(curves[k], edge) < lane::cost_on(curves[owner], edge)) owner = k;
    }
    for (std::size_t k = owner + 1; k <= last; ++k) curves[k].from = std::nextafter(edge, lane::kInfinity);
    const double cheapest = lane::cost_on(curves[owner], edge);
    // Curves that are meant to meet differ by rounding.
    const double no_jump = cheapest + 1e-11 * (1 + std::abs(cheapest));
    curves[first].dearer_at_high = lane::cost_on(curves[first], edge) > no_jump;
    curves[last].dearer_at_low = lane::cost_on(curves[last], edge) > no_jump;
  }
  return curves;
}

PeriodModel build_model(const Case& system, const cases::ObjectiveWeights& of_totals) {
  const cases::ObjectiveWeights weights = of_totals.times(system.period_hours);
  PeriodModel model;
  for (std::size_t i = 0; i < system.units.size(); ++i) {
    add_unit(model, system.units[i], cases::unit_name(system, i), weights);
  }
  if (has_farms(system)) add_unit(model, wind_as_a_unit(system), "wind", weights);
  for (int k = 0; k < model.units[0].curve_count; ++k) model.curves[k].c0 -= weights.loss * system.demand[0];

  kernels::DispatchTable& table = model.table;
  table.units = static_cast<int>(model.size());
  table.demand = system.demand[0];
  table.loss_weight = weights.loss;
  table.has_zones = model.ranges.size() > model.size();
  table.has_fine_curves = std::ranges::any_of(model.curves, &FuelCurve::fine);
  table.has_cap = system.emission_max.has_value();
  table.emission_cap = system.emission_max.value_or(0);
  if (system.loss) add_loss(model, *system.loss);
  const auto other_unit = std::ranges::find_if(model.units, [&](const UnitRow& unit) {
    const FuelCurve& curve = model.curves[unit.first_curve];
    return unit.curve_count > 1 || !curve.has_valves || curve.has_exponential || curve.c3 != 0;
  });
  table.leading_valve_units = static_cast<int>(other_unit - model.units.begin());
  double magnitude = 0;
  for (const UnitRow& unit : model.units) {
    table.total_low += unit.low;
    table.total_high += unit.high;
    magnitude += std::max(std::abs(unit.low), std::abs(unit.high));
  }
  // A plain sum of the outputs errs by up to this much for each unit.
  const double rounding = magnitude * 0x1p-53;
  table.needs_exact_sums = rounding * table.units > 0.02 * limits::kBalanceTolerance;
  table.tolerance = std::clamp(16 * rounding, 1e-10, 0.25 * limits::kBalanceTolerance);
  return model;
}

int search_dimension(const Case& system) { return static_cast<int>(system.units.size()) + (has_farms(system) ? 1 : 0); }

std::vector<double> to_dispatch(const Case& system, std::span<const double> point, std::size_t period) {
  std::vector<double> dispatch(point.begin(), point.end());
  if (!has_farms(system)) return dispatch;
  dispatch.resize(outputs_per_period(system));
  double left = point.back();
  for (const std::size_t k : farms_by_price(*system.wind)) {
    const double output = std::min(left, cases::farm_capacity(system.wind->farms[k], period));
    dispatch[system.units.size() + k] = output;
    left -= output;
  }
  return dispatch;
}

std::vector<double> to_point(const Case& system, std::span<const double> dispatch) {
  const auto farms = dispatch.subspan(system.units.size());
  std::vector<double> point(dispatch.begin(), farms.begin());
  if (has_farms(system)) point.push_back(std::accumulate(farms.begin(), farms.end(), 0.0));
  return point;
}

}  // namespace gridswarm::dispatch
