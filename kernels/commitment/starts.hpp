// What the starts of a schedule cost, and by how much it breaks the minimum times.
#pragma once

#include "kernels/grid/grid.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct StartTotals {
  Real cost;
  Real early_periods;
};

LANE_CALL StartTotals start_totals(const Day& day, const GridTable& table, Column schedule) {
  StartTotals totals{0.0, 0.0};
  for (int k = 0; k < table.switches; ++k) {
    const SwitchRow& unit = day.array<SwitchRow>(table.switch_rows)[k];
    Mask was_on = unit.was_on;
    Real free_from = to_real(unit.first_wait);
    Real hot_until = to_real(unit.first_hot_rest);
    for (int t = 0; t < day.periods; ++t) {
      const int j = t * day.units + unit.unit;
      const double now = t;
      const Mask is_on = schedule[j] != 0.0;
      const Mask starts = is_on && !was_on;
      const Mask stops = was_on && !is_on;
      totals.cost += select(starts, select(hot_until >= now, unit.hot_start, unit.cold_start), Real(0.0));
      if (day.array<GridOutput>(table.outputs)[j].can_run) {
        totals.early_periods += select(starts || stops, max(free_from - now, Real(0.0)), Real(0.0));
      }
      free_from = select(starts, Real(now + unit.least_up), select(stops, Real(now + unit.least_down), free_from));
      hot_until = select(stops, Real(now + unit.hot_rest), hot_until);
      was_on = is_on;
    }
  }
  return totals;
}

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
