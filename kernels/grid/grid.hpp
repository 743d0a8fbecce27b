// Reads a GridTable: the sums of the coupling rows, and how they change with each output.
#pragma once

#include "kernels/day/day.hpp"
#include "kernels/grid/table.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

LANE Real energy_gain(const StoreRow& store, Real p) { return -p * select(p > 0.0, store.drain, store.gain); }

/// The rows of one period.
struct GridPeriod {
  const GridTable& table;
  System system;
  const GridRow* rows;
  const RowLimits* limits;
  const GridOutput* outputs;
  const double* all_factors;

  LANE GridPeriod(const Day& day, int t)
      : table(*day.array<GridTable>(day.table.grid)),
        system(day.period(t)),
        rows(day.array<GridRow>(table.row_list)),
        limits(day.array<RowLimits>(table.row_limits) + static_cast<size_t>(t) * table.rows),
        outputs(day.array<GridOutput>(table.outputs) + static_cast<size_t>(t) * day.units),
        all_factors(day.array<double>(table.factors)) {}

  [[nodiscard]] LANE const double* factors(int r) const { return all_factors + static_cast<size_t>(r) * system.count; }

  [[nodiscard]] LANE Mask is_off(int i, Real p) const {
    return outputs[i].is_switchable ? p == 0.0 : Mask(!outputs[i].can_run);
  }

  [[nodiscard]] LANE Real term(int r, int i, Real p) const {
    const double factor = factors(r)[i];
    if (rows[r].quantity == RowQuantity::kOutput || factor == 0) return factor * p;
    return select(is_off(i, p), Real(0.0), running_term(r, i, p));
  }

  [[nodiscard]] LANE_CALL Real slope(int r, int i, Real p) const {
    const double factor = factors(r)[i];
    if (rows[r].quantity == RowQuantity::kOutput || factor == 0) return factor;
    if (rows[r].quantity == RowQuantity::kEmission) return emission_derivatives(system.units[i].emission, p).slope;
    return select(outputs[i].upper - p < factor, -1.0, 0.0);
  }

  /// With losses, `product` gets the loss matrix times p.
  [[nodiscard]] LANE_CALL Real sum(int r, Column p, Column product) const {
    Real total = 0.0;
    for (int i = 0; i < system.count; ++i) total += term(r, i, p[i]);
    return rows[r].has_loss ? total - system.second_objective(SecondObjective::kLoss, p, product) : total;
  }

  /// Not above 0 if the sum is within its limits.
  [[nodiscard]] LANE Real excess(int r, Real sum) const { return max(limits[r].low - sum, sum - limits[r].high); }

 private:
  [[nodiscard]] LANE_CALL Real running_term(int r, int i, Real p) const {
    if (rows[r].quantity == RowQuantity::kEmission) return emission_at(system.units[i].emission, p);
    return min(outputs[i].upper - p, Real(factors(r)[i]));
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
