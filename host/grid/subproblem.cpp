#include "host/grid/subproblem.hpp"

#include <algorithm>
#include <cmath>

#include "host/case/plain.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::grid {
namespace {

/// Of each tolerance.
constexpr double kUsableShare = 0.998;
constexpr Interval kNothing{limits::kInfinity, -limits::kInfinity};

/// The sum of an accumulating row over some periods of a schedule for the whole case.
double accumulated(const GridModel& model, std::size_t row, std::span<const double> schedule, std::size_t from,
                   std::size_t end) {
  double sum = 0;
  for (std::size_t t = from; t < end; ++t)
    sum += model.sum(model.rows[row], t, schedule.subspan(t * model.width, model.width));
  return sum;
}

}  // namespace

Subproblem::Subproblem(const GridModel& whole, std::size_t from, std::size_t count)
    : model(&whole), first(from), periods(count), surroundings(whole.system.units.size()) {
  const Case& system = whole.system;
  for (std::size_t t = first; t < first + periods; ++t) {
    constant -= whole.weights.loss * system.period_hours * system.demand[t];
    for (std::size_t output = 0; output < whole.width; ++output) {
      Interval range = cases::output_limits(system, whole.layout.source(output), t);
      if (!whole.is_chp(output)) {
        const std::vector<Interval>& allowed = whole.curve(output, t).allowed;
        range = allowed.empty() ? kNothing : range.within({allowed.front().low, allowed.back().high});
      }
      if (whole.is_unit(output) && cases::is_out(system.units[output], t)) range = kNothing;
      running.push_back(range);
      domains.push_back(whole.may_be_off(output, t) ? Interval{0, range.is_empty() ? 0 : range.high} : range);
    }
  }
  for (std::size_t r = 0; r < whole.rows.size(); ++r) {
    const std::vector<Interval>& all = whole.rows[r].limits;
    for (std::size_t t = first; t < first + periods; ++t) limits_.push_back(all[t]);
    const double tolerance = whole.rows[r].tolerance;
    if (whole.rows[r].accumulates && first > 0)
      shift_limits(r, {all[first - 1].low - tolerance, all[first - 1].high + tolerance});
  }
  for (std::size_t i = 0; first == 0 && i < system.units.size(); ++i) {
    const Unit& unit = system.units[i];
    surroundings[i].before = commitment::initial_status(unit);
    if (!unit.p_previous || !surroundings[i].before->on) continue;
    keep_within_ramp(i, {*unit.p_previous - unit.ramp_down.value_or(limits::kInfinity),
                         *unit.p_previous + unit.ramp_up.value_or(limits::kInfinity)});
  }
}

void Subproblem::shift_limits(std::size_t row, Interval earlier) {
  for (std::size_t t = 0; t < periods; ++t) {
    const Interval whole = model->rows[row].limits[first + t];
    limits_[row * periods + t] = {whole.low - earlier.high, whole.high - earlier.low};
  }
}

void Subproblem::keep_within_ramp(std::size_t cell, Interval reach) {
  Interval range = running[cell].within(reach);
  // A ramp that just reaches a limit can miss it within the tolerances of the two.
  if (range.is_empty() && !running[cell].is_empty() && range.width() >= -2 * limits::kConstraintTolerance) {
    range.low = range.high = (range.low + range.high) / 2;
  }
  running[cell] = range;
  if (!may_be_off(cell)) domains[cell] = range;
}

void Subproblem::follow(std::span<const double> schedule) {
  if (first == 0) return;
  const Case& system = model->system;
  for (std::size_t i = 0; i < system.units.size(); ++i) {
    const auto runs = [&](std::size_t t) { return schedule[t * model->width + i] != 0 || !model->may_be_off(i, t); };
    commitment::OnOff status = commitment::initial_status(system.units[i]);
    for (std::size_t t = system.units[i].commitment ? 0 : first - 1; t < first; ++t)
      status = status.after(runs(t), system.period_hours);
    surroundings[i].before = status;
    const double previous = schedule[(first - 1) * model->width + i];
    if (status.on) keep_within_ramp(i, {previous + model->changes[i].low, previous + model->changes[i].high});
  }
  for (std::size_t r = 0; r < model->rows.size(); ++r) {
    if (!model->rows[r].accumulates) continue;
    const double earlier = accumulated(*model, r, schedule, 0, first);
    shift_limits(r, {earlier, earlier});
  }
}

void Subproblem::lead_into(std::span<const double> schedule, bool keeps_commitment) {
  const std::size_t end = first + periods;
  if (end == model->periods) return;
  const Case& system = model->system;
  for (std::size_t i = 0; i < system.units.size(); ++i) {
    const auto runs = [&](std::size_t t) { return schedule[t * model->width + i] != 0 || !model->may_be_off(i, t); };
    const std::optional<Commitment>& rules = system.units[i].commitment;
    if (rules && !keeps_commitment) continue;
    const double next = schedule[end * model->width + i];
    if (runs(end))
      keep_within_ramp(cells() - model->width + i, {next - model->changes[i].high, next - model->changes[i].low});
    const double memory =
        rules ? std::max(rules->min_up, rules->min_down + rules->cold_hours) + system.period_hours : -1;
    for (std::size_t t = end; t < model->periods && static_cast<double>(t - end) * system.period_hours <= memory; ++t) {
      surroundings[i].after.push_back(runs(t));
    }
  }
  // What has accumulated by the end may change only by as much as all later periods have room for.
  for (std::size_t r = 0; r < model->rows.size(); ++r) {
    if (!model->rows[r].accumulates) continue;
    const double earlier = model->rows[r].limits[first].high - limits_of(r, 0).high;
    const double now = accumulated(*model, r, schedule, 0, end);
    Interval room = limits::kEverything;
    double later = now;
    for (std::size_t t = end; t < model->periods; ++t) {
      later += accumulated(*model, r, schedule, t, t + 1);
      room = room.within({model->rows[r].limits[t].low - later, model->rows[r].limits[t].high - later});
    }
    Interval& last = limits_[r * periods + periods - 1];
    last = {last.nearest(now + std::min(room.low, 0.0) - earlier),
            last.nearest(now + std::max(room.high, 0.0) - earlier)};
  }
}

void Subproblem::settle_commitment(std::size_t unit, std::span<const double> schedule) {
  constant += cost_of_starts(unit, &schedule[unit], model->width);
  surroundings[unit].is_settled = true;
  for (std::size_t cell = unit; cell < cells(); cell += model->width) {
    if (is_off(cell, schedule[cell])) running[cell] = kNothing;
    domains[cell] = running[cell].is_empty() ? Interval() : running[cell];
  }
}

double Subproblem::cost_of_starts(std::size_t unit, const double* outputs, std::size_t stride) const {
  const Unit& which = model->system.units[unit];
  if (!which.commitment || surroundings[unit].is_settled) return 0;
  const Commitment& rules = *which.commitment;
  const auto& [before, after, is_settled] = surroundings[unit];
  commitment::OnOff status = before.value_or(commitment::OnOff{outputs[0] != 0, limits::kInfinity});
  bool is_known = before.has_value();
  double cost = 0;
  for (std::size_t t = 0; t < periods + after.size(); ++t) {
    const bool runs = t < periods ? outputs[t * stride] != 0 : after[t - periods];
    if (runs != status.on) {
      if (commitment::hours_to_wait(rules, status) > 0 && !cases::is_out(which, first + t)) return limits::kInfinity;
      if (runs) cost += is_known ? commitment::start_cost(rules, status.hours) : commitment::least_start_cost(rules);
      is_known = true;
    }
    status = status.after(runs, model->system.period_hours);
  }
  return model->weights.cost * cost;
}

double Subproblem::objective(std::span<const double> schedule) const {
  const std::size_t width = model->width;
  const std::size_t chp_power = model->layout.place(OutputKind::kChpPower);
  const std::size_t chp_count = model->cogenerators.size();
  double total = constant;
  for (std::size_t t = 0; t < periods; ++t) {
    const std::span<const double> x = schedule.subspan(t * width, width);
    double sum = 0;
    for (std::size_t i = 0; i < width; ++i) {
      if (!model->is_chp(i) && !is_off(t * width + i, x[i])) sum += model->curve(i, first + t).value(x[i]);
    }
    for (std::size_t k = 0; k < chp_count; ++k) {
      sum += cases::chp_cost(model->cogenerators[k].weighted, {x[chp_power + k], x[chp_power + chp_count + k]});
    }
    total += sum;
  }
  for (std::size_t unit = 0; unit < surroundings.size(); ++unit) total += cost_of_starts(unit, &schedule[unit], width);
  return total;
}

std::vector<double> Subproblem::row_sums(std::span<const double> schedule) const {
  std::vector<double> sums;
  sums.reserve(limits_.size());
  for (const cases::CouplingRow& row : model->rows) {
    for (std::size_t t = 0; t < periods; ++t) {
      const double earlier = row.accumulates && t > 0 ? sums.back() : 0;
      sums.push_back(earlier + model->sum(row, first + t, schedule.subspan(t * model->width, model->width)));
    }
  }
  return sums;
}

bool Subproblem::is_feasible(std::span<const double> schedule) const {
  constexpr double kSlack = limits::kConstraintTolerance / 2;
  const std::size_t width = model->width;
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    const double x = schedule[cell];
    const std::size_t output = output_of(cell);
    if (is_off(cell, x)) continue;
    if (model->is_chp(output)) {
      const auto [kind, k] = model->layout.source(output);
      if (kind == OutputKind::kChpHeat) continue;
      const PowerAndHeat point{x, schedule[cell + model->cogenerators.size()]};
      if (!(heat::distance_from(model->system.chp_units[k].region, point) <= kUsableShare * limits::kBalanceTolerance))
        return false;
      continue;
    }
    if (!(running[cell].excess(x) <= kSlack) || curve(cell).nearest_allowed(x, limits::kEverything) != x) return false;
    if (cell < width || !model->is_unit(output) || is_off(cell - width, schedule[cell - width])) continue;
    if (model->changes[output].excess(x - schedule[cell - width]) > kSlack) return false;
  }
  for (std::size_t unit = 0; unit < surroundings.size(); ++unit) {
    if (!std::isfinite(cost_of_starts(unit, &schedule[unit], width))) return false;
  }
  const std::vector<double> sums = row_sums(schedule);
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const double usable = kUsableShare * model->rows[k / periods].tolerance - 8 * limits::kEpsilon * std::abs(sums[k]);
    if (!(limits_[k].excess(sums[k]) <= usable)) return false;
  }
  return true;
}

}  // namespace gridswarm::grid
