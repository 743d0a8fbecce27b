// Repairs a schedule with coupling rows, period after period. If some period cannot be met from the one before, a
// second pass takes the commitment of the fallback, and keeps each period within reach of the fallback's next. Its
// windows then always hold the fallback, so it cannot fail.
#pragma once

#include "kernels/commitment/decision.hpp"
#include "kernels/engine/evaluate.hpp"
#include "kernels/grid/row_repair.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

class ScheduleRepair {
 public:
  LANE ScheduleRepair(const Day& day, const Trial& trial)
      : day_(day),
        table_(*day.array<GridTable>(day.table.grid)),
        schedule_(trial.point),
        edges_(trial.scratch),
        scratch_(edges_.from(kWindowScratchRows * day.units)),
        energies_(scratch_.from(2 * day.units)) {}

  LANE void run(LaneDraws& draw) {
    CommitmentDecision commitment(day_, table_, schedule_, energies_.from(table_.stores), energies_.from(day_.units));
    Mask failed = false;
    for (int t = 0; t < day_.periods; ++t) {
      const Index first = draw.below(day_.units);
      if (!any(!failed)) continue;
      const Windows windows = windows_in(t, false);
      if (table_.switches > 0) decide(commitment, t, windows, !failed);
      failed = repair(t, windows, !failed, day_.table.repair, first) || failed;
      add_energy(t);
    }
    for (int t = 0; t < day_.periods && any(failed); ++t) {
      const Windows windows = windows_in(t, true);
      const Mask stuck = repair(t, windows, failed, Repair::kProportional, 0);
      for (int i = 0; any(stuck) && i < day_.units; ++i)
        day_.outputs(schedule_, t).set_where(stuck, i, windows.units[i].fallback);
      add_energy(t);
    }
  }

 private:
  [[nodiscard]] LANE Mask repair(int t, const Windows& windows, Mask lanes, Repair how, Index first) const {
    return RowRepair(day_, t, windows, day_.outputs(schedule_, t), scratch_).run(lanes, how, first);
  }

  /// The decision writes every lane, so those that have failed get their outputs back.
  LANE void decide(CommitmentDecision& commitment, int t, const Windows& windows, Mask lanes) const {
    const Column p = day_.outputs(schedule_, t);
    const SwitchRow* units = day_.array<SwitchRow>(table_.switch_rows);
    for (int k = 0; k < table_.switches; ++k) scratch_.set(k, p[units[k].unit]);
    commitment.decide(t, windows);
    for (int k = 0; k < table_.switches; ++k) {
      const int i = units[k].unit;
      const OutputRange window = windows.window(i);
      windows.set_window(i, {select(p[i] == 0.0, Real(0.0), window.low), select(p[i] == 0.0, Real(0.0), window.high)});
      p.set_where(!lanes, i, scratch_[k]);
    }
  }

  [[nodiscard]] LANE_CALL Windows windows_in(int t, bool is_anchored) const {
    const GridPeriod now(day_, t);
    const GridPeriod before(day_, max(t - 1, 0));
    const GridPeriod next(day_, min(t + 1, day_.periods - 1));
    const Windows windows(now.system, edges_);
    for (int i = 0; i < day_.units; ++i) {
      const Ramp ramp = day_.ramps[i];
      const Real fallback = windows.units[i].fallback;
      OutputRange window{-kInfinity, kInfinity};
      if (t > 0 && now.outputs[i].can_run) {
        const Real from = day_.outputs(schedule_, t - 1)[i];
        const Mask is_free = before.is_off(i, from);
        window = {select(is_free, window.low, from - ramp.down), select(is_free, window.high, from + ramp.up)};
      }
      if (now.outputs[i].is_switchable && windows.units[i].range_count > 1) {
        window.low =
            max(window.low, Real(windows.array<Range>(windows.table.ranges)[windows.units[i].first_range + 1].low));
      }
      if (is_anchored) {
        const Real to = next.system.units[i].fallback;
        const Mask is_free = t + 1 == day_.periods ? Mask(true) : next.is_off(i, to);
        window = {select(is_free, window.low, max(window.low, to - ramp.up)),
                  select(is_free, window.high, min(window.high, to + ramp.down))};
        const Mask is_off = now.is_off(i, fallback);
        window = {select(is_off, fallback, min(window.low, fallback)),
                  select(is_off, fallback, max(window.high, fallback))};
      }
      windows.set_window(i, window);
    }
    for (int k = 0; k < table_.stores; ++k) limit_store(t, k, windows, is_anchored);
    return windows;
  }

  LANE void limit_store(int t, int k, const Windows& windows, bool is_anchored) const {
    const StoreRow& store = day_.array<StoreRow>(table_.store_rows)[k];
    const EnergyLimits& limits = day_.array<EnergyLimits>(table_.energy_limits)[t * table_.stores + k];
    if (t == 0) energies_.set(k, 0.0);
    const auto output_to = [&](double energy) {
      const Real gain = energy - energies_[k];
      return -gain / select(gain > 0.0, store.gain, store.drain);
    };
    const RangeOf<double>& range = is_anchored ? limits.anchored : limits.viable;
    OutputRange window{output_to(range.high), output_to(range.low)};
    const Real fallback = windows.units[store.output].fallback;
    if (is_anchored) window = {min(window.low, fallback), max(window.high, fallback)};
    windows.set_window(store.output, window);
  }

  LANE void add_energy(int t) const {
    for (int k = 0; k < table_.stores; ++k) {
      const StoreRow& store = day_.array<StoreRow>(table_.store_rows)[k];
      energies_.set(k, energies_[k] + energy_gain(store, day_.outputs(schedule_, t)[store.output]));
    }
  }

  const Day& day_;
  const GridTable& table_;
  Column schedule_;
  Column edges_;
  Column scratch_;
  Column energies_;  ///< What each store has gained so far. The waits of the commitment follow.
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
