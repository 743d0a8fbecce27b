#include <algorithm>
#include <cmath>

#include "host/case/plain.hpp"
#include "host/day/grid_table.hpp"
#include "host/dispatch/fallback.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::day {
namespace {

using limits::Interval;

/// Cubics that match an expected cost in value and slope at their ends. They only steer the search.
void add_cubics(const grid::OutputCurve& curve, Interval range, int halvings, std::vector<Fuel>& fuels) {
  const grid::Stretch stretch = curve.stretch_at(range.low);
  const numerics::Taylor from = curve.on(stretch, range.low);
  const numerics::Taylor to = curve.on(stretch, range.high);
  const double w = range.width();
  const double middle = range.low + w / 2;
  const double error = (from.value + to.value) / 2 + w * (from.slope - to.slope) / 8 - curve.value(middle);
  constexpr int kLeastHalvings = 2;
  constexpr int kMostHalvings = 7;
  if (halvings < kLeastHalvings || (halvings < kMostHalvings && std::abs(error) > 1e-8 * curve.magnitude)) {
    add_cubics(curve, {range.low, middle}, halvings + 1, fuels);
    add_cubics(curve, {middle, range.high}, halvings + 1, fuels);
    return;
  }
  const double chord = (to.value - from.value) / w;
  const double b = (3 * chord - 2 * from.slope - to.slope) / w;
  const double c = (from.slope + to.slope - 2 * chord) / (w * w);
  const double a = range.low;
  fuels.push_back(
      {a,
       range.high,
       {from.value - a * (from.slope - a * (b - a * c)), from.slope - a * (2 * b - 3 * a * c), b - 3 * a * c, c}});
}

/// With the weights of the objective already in its cost.
Unit priced_unit(const grid::Subproblem& whole, std::size_t cell) {
  const grid::GridModel& model = *whole.model;
  const auto [kind, k] = model.layout.source(whole.output_of(cell));
  if (model.is_chp(whole.output_of(cell))) {
    const ChpUnit& unit = model.cogenerators[k].weighted;
    return {
        .p_min = whole.running[cell].low,
        .p_max = whole.running[cell].high,
        .cost = kind == OutputKind::kChpPower ? CostCurve{unit.c0, unit.c1, unit.c2} : CostCurve{0, unit.h1, unit.h2}};
  }
  const grid::OutputCurve& curve = whole.curve(cell);
  Unit unit = curve.unit();
  if (curve.has_expected_cost()) add_cubics(curve, {unit.p_min, unit.p_max}, 0, unit.fuels);
  return unit;
}

/// The limits of each cell, narrowed to what the ramps connect. That spares the repair a look ahead.
std::vector<Interval> connected_limits(const grid::Subproblem& whole) {
  const grid::GridModel& model = *whole.model;
  std::vector<Interval> limits = whole.running;
  const auto is_linked = [&](std::size_t cell) {
    return model.is_unit(whole.output_of(cell)) && !whole.may_be_off(cell) && !whole.may_be_off(cell - model.width);
  };
  for (std::size_t cell = whole.cells(); cell-- > model.width;) {
    if (!is_linked(cell)) continue;
    const Interval changes = model.changes[whole.output_of(cell)];
    Interval& before = limits[cell - model.width];
    before = {before.nearest(limits[cell].low - changes.high), before.nearest(limits[cell].high - changes.low)};
  }
  return limits;
}

void add_output(dispatch::PeriodModel& period, const grid::Subproblem& whole, std::size_t cell, Interval limits,
                double fallback) {
  const grid::GridModel& model = *whole.model;
  const bool is_chp = model.is_chp(whole.output_of(cell));
  const Unit unit = priced_unit(whole, cell);
  kernels::UnitRow row{.first_curve = static_cast<int>(period.curves.size()),
                       .first_range = static_cast<int>(period.ranges.size())};
  if (const auto& e = unit.emission) row.emission = {e->e0, e->e1, e->e2, e->exp_amplitude, e->exp_rate};
  if (whole.may_be_off(cell)) {
    period.ranges.push_back({0, 0});
    period.curves.push_back({.rippled = true});
  }
  if (!whole.is_off(cell, fallback)) limits = {std::min(limits.low, fallback), std::max(limits.high, fallback)};
  for (const Interval range : is_chp ? std::vector{limits} : whole.curve(cell).allowed) {
    if (const Interval left = range.within(limits); !left.is_empty()) period.ranges.push_back({left.low, left.high});
  }
  if (!limits.is_empty()) {
    std::vector<kernels::FuelCurve> curves =
        dispatch::objective_curves(unit, {1, is_chp ? 0 : whole.curve(cell).emission_weight});
    if (whole.may_be_off(cell)) curves[0].from = std::numeric_limits<double>::min();
    period.curves.insert(period.curves.end(), curves.begin(), curves.end());
  }
  row.curve_count = static_cast<int>(period.curves.size()) - row.first_curve;
  row.range_count = static_cast<int>(period.ranges.size()) - row.first_range;
  row.low = period.ranges[row.first_range].low;
  row.high = period.ranges.back().high;
  period.units.push_back(row);
}

/// Over all outputs, with zeros for those that cause no loss. Returns the linear part.
std::vector<double> add_loss(DayModel& day, const grid::GridModel& model) {
  if (!model.system.loss) return {};
  const Loss& loss = *model.system.loss;
  const std::vector<std::size_t> outputs = cases::lossy_outputs(model.system);
  std::vector<double> linear(model.width);
  day.loss_matrix.resize(model.width * model.width);
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    linear[outputs[i]] = loss.b0.empty() ? 0 : loss.b0[i];
    for (std::size_t j = 0; j < outputs.size(); ++j) {
      day.loss_matrix[outputs[i] * model.width + outputs[j]] = (loss.b[i][j] + loss.b[j][i]) / (2 * loss.base_mva);
    }
  }
  return linear;
}

}  // namespace

DayModel grid_day(const grid::Subproblem& whole, std::span<const double> fallback) {
  constexpr double kRoundingOfAMove = 1e-10;
  const grid::GridModel& model = *whole.model;
  DayModel day{.paired_units = model.layout.place(OutputKind::kStorage)};
  const std::vector<double> loss_linear = add_loss(day, model);
  const std::vector<Interval> limits = connected_limits(whole);
  for (std::size_t first = 0; first < whole.cells(); first += model.width) {
    dispatch::PeriodModel& period = day.periods.emplace_back();
    for (std::size_t cell = first; cell < first + model.width; ++cell)
      add_output(period, whole, cell, limits[cell], fallback[cell]);
    period.table.units = static_cast<int>(model.width);
    period.table.has_loss = !loss_linear.empty();
    period.table.tolerance = kRoundingOfAMove;
    period.loss_linear = loss_linear;
    dispatch::set_fallback(period, fallback.subspan(first, model.width));
  }
  for (std::size_t output = 0; output < model.width; ++output) {
    day.ramps.push_back(
        ramp_of(model.is_unit(output) ? model.system.units[output] : Unit{.p_max = limits::kMegawatts}));
  }
  day.finish_table();
  return day;
}

}  // namespace gridswarm::day
