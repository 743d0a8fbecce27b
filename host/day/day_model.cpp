#include "host/day/day_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/dispatch/fallback.hpp"
#include "host/dispatch/flat_table.hpp"
#include "kernels/dispatch/curves.hpp"

namespace gridswarm::day {
namespace {

/// About the most that unit i's cost rises between two of its good outputs: over a hump, a zone or a change of fuel.
double barrier_of(const dispatch::PeriodModel& model, std::size_t i) {
  namespace lane = kernels::portable;
  const auto curves = model.curves_of(i);
  const auto ranges = model.ranges_of(i);
  double widest_zone = 0;
  for (std::size_t k = 1; k < ranges.size(); ++k)
    widest_zone = std::max(widest_zone, ranges[k].low - ranges[k - 1].high);
  double barrier = 0;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const kernels::FuelCurve& curve = curves[k];
    const double width = curve.high - curve.low;
    const double curvature = lane::smooth_derivatives(curve, curve.low + width / 2).curvature;
    barrier = std::max({barrier, curve.rippled && width > 0 ? curve.amplitude : 0, -curvature * width * width / 8,
                        curvature * widest_zone * widest_zone});
    if (k == 0) continue;
    const double jump = lane::cost_on(curve, curve.low) - lane::cost_on(curves[k - 1], curve.low);
    const double kink =
        lane::smooth_derivatives(curves[k - 1], curve.low).slope - lane::smooth_derivatives(curve, curve.low).slope;
    barrier = std::max({barrier, std::abs(jump), kink * width / 4});
  }
  return barrier;
}

/// The mean over the units that have any.
double typical_barrier(const dispatch::PeriodModel& model) {
  double sum = 0;
  int count = 0;
  for (std::size_t i = 0; i < model.size(); ++i) {
    const double barrier = barrier_of(model, i);
    sum += barrier;
    count += barrier > 1e-9 ? 1 : 0;
  }
  return count == 0 ? 0 : sum / count;
}

/// Calls `visit(t, single)` with the case of each period alone, and puts the period into what it refuses.
template <class Visit>
void for_each_period(const Case& system, const limits::Budget& budget, Visit visit) {
  Case single = system;
  for (std::size_t t = 0; t < system.demand.size(); ++t) {
    budget.require_time(limits::kSecondsOfGrace);
    cases::select_period(system, t, single);
    try {
      visit(t, single);
    } catch (const InfeasibleError& error) {
      std::string_view cause = error.what();
      const std::string_view verdict = cause.starts_with("infeasible: ") ? "infeasible: " : "";
      cause.remove_prefix(verdict.size());
      throw InfeasibleError(fmt::format("{}period {}: {}", verdict, t + 1, cause));
    }
  }
}

}  // namespace

kernels::Ramp ramp_of(const Unit& unit) {
  const double rounding = 0x1p-50 * std::max(std::abs(unit.p_min), std::abs(unit.p_max));
  const double margin = rounding > kernels::kRampSlack ? rounding : 0;
  const double unlimited = 2 * (unit.p_max - unit.p_min) + 1;
  const auto limit = [&](std::optional<double> ramp) {
    return std::clamp(ramp.value_or(unlimited) - margin, 0.0, unlimited);
  };
  return {limit(unit.ramp_up), limit(unit.ramp_down)};
}

double DayModel::surplus(std::size_t period, std::span<const double> outputs, std::span<double> deliveries) const {
  const dispatch::PeriodModel& model = periods[period];
  const std::size_t n = units();
  dispatch::ExactSum sum(-model.table.demand);
  for (std::size_t i = 0; i < n; ++i) {
    sum.add(outputs[i]);
    deliveries[i] = 1;
    if (!model.table.has_loss) continue;
    double loss_product = 0;
    for (std::size_t j = 0; j < n; ++j) loss_product += loss_matrix[i * n + j] * outputs[j];
    sum.add(-(loss_product + model.loss_linear[i]) * outputs[i]);
    deliveries[i] = 1 - 2 * loss_product - model.loss_linear[i];
  }
  return sum.value();
}

dispatch::FlatTable DayModel::pack() const {
  kernels::DayTable header = table;
  dispatch::FlatTable block(sizeof header);
  header.ramps = block.append(ramps);
  std::vector<std::size_t> movable;
  for (std::size_t i = 0; i < paired_units; ++i) {
    const auto has_room = [i](const dispatch::PeriodModel& period) {
      return period.units[i].low < period.units[i].high;
    };
    if (std::ranges::any_of(periods, has_room)) movable.push_back(i);
  }
  header.movable_count = static_cast<int>(movable.size());
  header.movable = block.append(movable);
  std::vector<std::size_t> offsets;
  offsets.reserve(periods.size());
  for (const dispatch::PeriodModel& period : periods) offsets.push_back(block.append(period.pack()));
  header.period_tables = block.append(offsets);
  const std::size_t shared_matrix = block.append(loss_matrix);
  for (const std::size_t offset : offsets) {
    block.write(offset + offsetof(kernels::DispatchTable, loss_matrix), shared_matrix - offset);
  }
  block.write(0, header);
  return block;
}

void DayModel::finish_table() {
  table.periods = static_cast<int>(periods.size());
  table.units = static_cast<int>(units());
  table.has_smooth_curves = !std::ranges::all_of(periods[0].curves, &kernels::FuelCurve::rippled);
  table.barrier = typical_barrier(periods.back());
}

void add_period_fallbacks(DayModel& day, const Case& system) {
  for_each_period(system, *day.budget, [&day](std::size_t t, const Case& single) {
    dispatch::PeriodModel period = day.periods[t];
    period.loss_matrix = day.loss_matrix;
    const std::vector<double> outputs = dispatch::find_fallback(period, single);
    dispatch::set_fallback(day.periods[t], outputs);
    day.periods[t].table.emission_cap = period.table.emission_cap;  // The fallback of the whole day sets the margin.
  });
}

void set_fallback(DayModel& day, const Case& system, std::span<const double> dispatch) {
  const std::size_t width = outputs_per_period(system);
  for (std::size_t t = 0; t < day.periods.size(); ++t) {
    dispatch::set_fallback(day.periods[t], dispatch::to_point(system, dispatch.subspan(t * width, width)));
  }
}

DayModel build_day(const Case& system, const cases::ObjectiveWeights& weights, const limits::Budget& budget) {
  DayModel day{.budget = &budget};
  for_each_period(system, budget, [&](std::size_t /*t*/, const Case& single) {
    day.loss_matrix = std::exchange(day.periods.emplace_back(dispatch::build_model(single, weights)).loss_matrix, {});
  });
  for (const Unit& unit : system.units) day.ramps.push_back(ramp_of(unit));
  if (day.periods[0].size() > system.units.size()) {
    Unit wind;
    for (const dispatch::PeriodModel& period : day.periods) wind.p_max = std::max(wind.p_max, period.units.back().high);
    day.ramps.push_back(ramp_of(wind));
  }
  day.paired_units = day.units();
  day.finish_table();
  return day;
}

std::vector<double> to_schedule(const Case& system, std::span<const double> point) {
  const std::size_t units = point.size() / system.demand.size();
  std::vector<double> schedule;
  for (std::size_t t = 0; t < system.demand.size(); ++t) {
    const std::vector<double> outputs = dispatch::to_dispatch(system, point.subspan(t * units, units), t);
    schedule.insert(schedule.end(), outputs.begin(), outputs.end());
  }
  return schedule;
}

}  // namespace gridswarm::day
