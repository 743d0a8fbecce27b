#include "host/grid/model.hpp"

#include <algorithm>
#include <cmath>

#include "host/case/plain.hpp"

namespace gridswarm::grid {
namespace {

/// One price above 0 and another below it.
Unit two_way_unit(Interval range, double below, double above) {
  return {.p_min = range.low,
          .p_max = range.high,
          .fuels = {{range.low, 0, {.c1 = below}}, {0, range.high, {.c1 = above}}}};
}

/// A fuel from each sample to the next.
Unit unit_through_samples(const cases::ExpectedCost& expected, double p_max) {
  std::vector<double> edges = {0, p_max};
  for (const double sample : expected.samples()) edges.push_back(std::min(sample, p_max));
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  if (edges.size() == 1) edges.push_back(0);
  Unit unit{.p_max = p_max};
  for (std::size_t k = 1; k < edges.size(); ++k) {
    const cases::CostAndSlopes from = expected.at(edges[k - 1]);
    unit.fuels.push_back({edges[k - 1], edges[k], {from.cost - from.slope * edges[k - 1], from.slope}});
  }
  return unit;
}

Interval changes_of(const Unit& unit) {
  const auto binding = [&unit](std::optional<double> ramp) {
    return ramp && *ramp < unit.p_max - unit.p_min ? *ramp : limits::kInfinity;
  };
  return {-binding(unit.ramp_down), binding(unit.ramp_up)};
}

Cogenerator cogenerator_of(ChpUnit unit, const cases::ObjectiveWeights& weights) {
  for (double* factor : {&unit.c0, &unit.c1, &unit.c2, &unit.h1, &unit.h2, &unit.ph}) *factor *= weights.cost;
  unit.c1 += weights.loss;
  std::vector<heat::Polygon> parts = heat::convex_parts(unit.region);
  return {std::move(unit), std::move(parts)};
}

}  // namespace

GridModel::GridModel(const Case& source, const cases::ObjectiveWeights& objective)
    : system(source),
      evaluator(source),
      layout(evaluator.layout),
      width(layout.width()),
      periods(source.demand.size()),
      weights(objective),
      rows(evaluator.rows),
      memberships(width),
      curves_of_(width) {
  if (evaluator.power_flow)
    std::ranges::move(cases::line_rows(system, *evaluator.power_flow), std::back_inserter(rows));
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (const auto& [output, factor] : rows[r].terms) memberships[output].push_back({r, factor});
  }
  for (const Unit& unit : system.units) changes.push_back(changes_of(unit));
  for (std::size_t output = 0; output < width; ++output) add_curves(output);
  measure();
}

// The loss is the generation less the demand, so as an objective it is a price on every MW of power.
void GridModel::add_curves(std::size_t output) {
  const OutputSource source = layout.source(output);
  const std::size_t k = source.index;
  cases::ObjectiveWeights own = weights.times(system.period_hours);
  if (output >= layout.power_outputs()) own.loss = 0;
  const auto add = [&](Unit unit, std::optional<cases::ExpectedCost> expected = {}) {
    curves_of_[output].push_back(&curves_.emplace_back(std::move(unit), own, expected));
  };
  const Interval range = cases::output_limits(system, source, 0);
  switch (source.kind) {
    case OutputKind::kUnit:
      return add(system.units[k]);
    case OutputKind::kWindFarm:
      return add({.p_max = std::max(0.0, std::ranges::max(system.demand)), .cost = {.c1 = system.wind->farms[k].cost}});
    case OutputKind::kRenewable: {
      const RenewablePlant& plant = system.renewables[k];
      if (!plant.forecast) return add({.p_max = std::ranges::max(plant.p_max), .cost = {.c1 = plant.cost}});
      for (std::size_t t = 0; t < periods; ++t) {
        const cases::ExpectedCost expected(plant, t);
        const double p_max = cases::in_period(plant.p_max, t);
        expected.is_piecewise_linear() ? add(unit_through_samples(expected, p_max)) : add({.p_max = p_max}, expected);
      }
      return;
    }
    case OutputKind::kStorage:
      return add(two_way_unit(range, 0, system.storage[k].cost));
    case OutputKind::kChpPower:
      return cogenerators.push_back(cogenerator_of(system.chp_units[k], own));
    case OutputKind::kChpHeat:
      return;
    case OutputKind::kHeatUnit: {
      const HeatUnit& unit = system.heat_units[k];
      return add({.p_min = range.low, .p_max = range.high, .cost = {unit.c0, unit.h1, unit.h2}});
    }
    case OutputKind::kTie:
      return add(two_way_unit(range, -system.network->ties[k].cost, system.network->ties[k].cost));
  }
}

void GridModel::measure() {
  double rise = 0;
  double widths = 0;
  double emitted = 0;
  for (std::size_t output = 0; output < layout.power_outputs(); ++output) {
    if (is_chp(output)) {
      const ChpUnit& unit = cogenerators[layout.source(output).index].weighted;
      const Interval range = heat::extent(unit.region, &PowerAndHeat::power);
      rise += std::abs(cases::chp_cost(unit, {range.high}) - cases::chp_cost(unit, {range.low}));
      widths += range.width();
      continue;
    }
    const OutputCurve& own = curve(output, 0);
    // A limit that stands for "no limit" would drown the others.
    const double most = 2 * std::max(std::ranges::max(system.demand), -std::ranges::min(system.demand)) + 1;
    const Interval range{own.unit().p_min, std::min(own.unit().p_max, own.unit().p_min + most)};
    rise += std::abs(own.value(range.high) - own.value(range.low));
    emitted += std::abs(own.emission(range.high).value - own.emission(range.low).value);
    widths += range.width();
  }
  if (widths > 0) typical_width = widths / static_cast<double>(layout.power_outputs());
  if (rise > 0 && widths > 0) typical_price = rise / widths;
  for (const cases::CouplingRow& row : rows) {
    const bool is_emission = row.quantity == cases::TermQuantity::kEmission && emitted > 0 && widths > 0;
    row_scales.push_back(is_emission ? widths / emitted : row.accumulates ? 1 / system.period_hours : 1);
    links_periods = links_periods || row.accumulates;
  }
  for (std::size_t unit = 0; unit < system.units.size(); ++unit) {
    links_periods = links_periods || has_ramps(unit) || system.units[unit].commitment;
    is_convex = is_convex && !system.units[unit].commitment;
  }
  is_convex = is_convex && std::ranges::all_of(curves_, &OutputCurve::is_convex) &&
              std::ranges::all_of(cogenerators, [](const Cogenerator& unit) { return unit.parts.size() == 1; });
}

double GridModel::term(const cases::CouplingRow& row, std::size_t output, double factor, std::size_t period,
                       double x) const {
  if (row.quantity == cases::TermQuantity::kOutput) return factor * x;
  if (row.quantity == cases::TermQuantity::kEnergyGain)
    return cases::energy_gain(system.storage[row.subject], x, system.period_hours);
  if (x == 0 && may_be_off(output, period)) return 0;
  if (row.quantity == cases::TermQuantity::kEmission) return curve(output, period).emission(x).value;
  return std::min(factor, cases::upper_limit(system.units[output], period) - x);
}

std::vector<double> GridModel::kinks(std::size_t output, std::size_t period) const {
  std::vector<double> found;
  for (const auto& [row, factor] : memberships[output]) {
    if (rows[row].kind == Violation::Kind::kLine) break;  // The lines come last.
    if (rows[row].quantity == cases::TermQuantity::kEnergyGain) found.push_back(0);
    if (rows[row].quantity == cases::TermQuantity::kReserve && std::isfinite(factor)) {
      found.push_back(cases::upper_limit(system.units[output], period) - factor);
    }
  }
  std::ranges::sort(found);
  return found;
}

double GridModel::sum(const cases::CouplingRow& row, std::size_t period, std::span<const double> outputs) const {
  double total = row.has_loss ? -cases::transmission_loss(system, outputs) : 0;
  for (const auto& [output, factor] : row.terms) total += term(row, output, factor, period, outputs[output]);
  return total;
}

}  // namespace gridswarm::grid
