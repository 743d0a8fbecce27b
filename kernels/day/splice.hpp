// Joins two feasible schedules into the cheapest one that follows either in each period, by dynamic programming. It
// changes from one to the other only where the ramps allow.
#pragma once

#include "kernels/day/day.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

/// Scratch rows for each period: whether the best path to each of the two schedules comes from `other`.
enum { kOwnComesFromOther, kOtherComesFromOther, kSpliceRows };

/// The result replaces `own`.
LANE_CPU_CALL void splice(const Day& day, Column own, Column other, Column scratch) {
  // Costs are relative to `own`.
  Real on_own = 0.0;
  Real on_other = 0.0;
  for (int t = 0; t < day.periods; ++t) {
    Real into_own = 0.0;
    Real into_other = 0.0;
    for (int i = 0, j = t * day.units; t > 0 && i < day.units; ++i, ++j) {
      into_own = max(into_own, day.ramp_excess(i, own[j] - other[j - day.units]));
      into_other = max(into_other, day.ramp_excess(i, other[j] - own[j - day.units]));
    }
    const Mask returns = into_own <= kRampSlack / 4 && on_other < on_own;
    const Mask leaves = into_other <= kRampSlack / 4 && on_own <= on_other;
    scratch.from(kSpliceRows * t).set(kOwnComesFromOther, select(returns, 1.0, 0.0));
    scratch.from(kSpliceRows * t).set(kOtherComesFromOther, select(leaves, 0.0, 1.0));
    const System system = day.period(t);
    const Real extra = system.cost(day.outputs(other, t)) - system.cost(day.outputs(own, t));
    const Real before = on_own;
    on_own = select(returns, on_other, on_own);
    on_other = select(leaves, before, on_other) + extra;
  }
  Mask follows_other = on_other < on_own;
  for (int t = day.periods - 1; t >= 0; --t) {
    for (int j = t * day.units; j < (t + 1) * day.units; ++j) own.set_where(follows_other, j, other[j]);
    const Column choices = scratch.from(kSpliceRows * t);
    follows_other = select(follows_other, choices[kOtherComesFromOther], choices[kOwnComesFromOther]) > 0.0;
  }
}

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
