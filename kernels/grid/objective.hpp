// Gives a schedule with coupling rows an objective: a repair that makes it feasible, or a penalty. See
// docs/internals/grid.md.
#pragma once

#include "kernels/commitment/starts.hpp"
#include "kernels/grid/schedule_repair.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

/// Without the starts.
LANE_CALL Real running_cost(const Day& day, const GridTable& table, Column schedule) {
  Real total = table.constant;
  for (int t = 0; t < day.periods; ++t) {
    const System system = day.period(t);
    const Column p = day.outputs(schedule, t);
    for (int i = 0; i < day.units; ++i) total += system.unit_cost(i, p[i]);
    for (int k = 0; k < table.chp_units; ++k) {
      const ChpRow& unit = day.array<ChpRow>(table.chp_rows)[k];
      total = fma(unit.ph * p[unit.power], p[unit.heat], total);
    }
  }
  return total;
}

/// The sum of all that one period breaks, apart from the minimum times. `scratch` has two rows for each output.
LANE_CALL Real violation_in(const Day& day, int t, Column schedule, Column scratch) {
  const GridPeriod grid(day, t);
  const GridPeriod before(day, max(t - 1, 0));
  const Column p = day.outputs(schedule, t);
  Real total = 0.0;
  const auto add = [&total](Real excess) { total += max(excess, Real(0.0)); };
  for (int r = 0; r < grid.table.rows; ++r) add(grid.excess(r, grid.sum(r, p, scratch)));
  for (int i = 0; i < day.units; ++i) {
    add(abs(p[i] - grid.system.nearest_allowed(i, p[i])));
    const Real from = day.outputs(schedule, max(t - 1, 0))[i];
    add(select(grid.is_off(i, p[i]) || before.is_off(i, from), Real(0.0), day.ramp_excess(i, p[i] - from)));
  }
  const Column energies = scratch.from(day.units);
  for (int k = 0; k < grid.table.stores; ++k) {
    const StoreRow& store = day.array<StoreRow>(grid.table.store_rows)[k];
    const RangeOf<double>& allowed =
        day.array<EnergyLimits>(grid.table.energy_limits)[t * grid.table.stores + k].allowed;
    energies.set(k, (t == 0 ? Real(0.0) : energies[k]) + energy_gain(store, p[store.output]));
    add(max(allowed.low - energies[k], energies[k] - allowed.high));
  }
  for (int k = 0; k < grid.table.chp_units; ++k) {
    const ChpRow& unit = day.array<ChpRow>(grid.table.chp_rows)[k];
    const RegionPoint nearest =
        nearest_in_region(unit, day.array<RegionEdge>(grid.table.region_edges), p[unit.power], p[unit.heat]);
    add(sqrt(square(nearest.power - p[unit.power]) + square(nearest.heat - p[unit.heat])));
  }
  return total;
}

struct GridSchedule {
  static constexpr const char* kName = "grid";
  static constexpr Domain kDomain = Domain::kDay;

  static LANE Real objective(const Trial& trial) {
    const Day day(trial.problem);
    const GridTable& table = *day.array<GridTable>(day.table.grid);
    const bool has_penalty = day.table.repair == Repair::kPenalty;
    if (!has_penalty) ScheduleRepair(day, trial).run(trial.draw);
    const StartTotals starts = start_totals(day, table, trial.point);
    Real violation = starts.early_periods * table.period_hours;
    for (int t = 0; has_penalty && t < day.periods; ++t) violation += violation_in(day, t, trial.point, trial.scratch);
    return fma(day.table.penalty, violation, running_cost(day, table, trial.point) + starts.cost);
  }

  static LANE Real second_objective(const Trial& trial, SecondObjective which) {
    const Day day(trial.problem);
    Real total = 0.0;
    for (int t = 0; t < day.periods; ++t) {
      const GridPeriod grid(day, t);
      const Column p = day.outputs(trial.point, t);
      if (which == SecondObjective::kLoss) total += grid.system.second_objective(which, p, trial.scratch);
      for (int i = 0; which == SecondObjective::kEmission && i < day.units; ++i) {
        total += select(grid.is_off(i, p[i]), Real(0.0), emission_at(grid.system.units[i].emission, p[i]));
      }
    }
    return total;
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
