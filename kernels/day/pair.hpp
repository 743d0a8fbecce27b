// Two units in one period of a feasible schedule: where they can go while the first rises, the second falls, and the
// balance holds.
#pragma once

#include "kernels/day/day.hpp"
#include "kernels/dispatch/balance.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct PairOutputs {
  Real riser;
  Real faller;
};

struct PairRamps {
  Ramp riser;
  Ramp faller;

  /// As seen from the later period.
  [[nodiscard]] LANE PairRamps reversed() const { return {{riser.down, riser.up}, {faller.down, faller.up}}; }
};

/// Unit i's next valve point, fuel edge, zone edge or limit above or below p; infinitely far if there is none.
template <bool kUp>
LANE Real next_corner(const System& system, int i, Real p) {
  const UnitRow& unit = system.units[i];
  // This far beside p, rounding cannot put it on the wrong side of a corner that it stands on.
  const double offset = 1e-10 * (abs(unit.low) + abs(unit.high));
  const Real beside = kUp ? p + offset : p - offset;
  Real corner = kUp ? kInfinity : -kInfinity;
  system.for_curves_at(i, beside, [&](const FuelCurve& curve, Mask here) {
    Real end = kUp ? curve.high : curve.low;
    if (curve.has_valves) {
      const Real valve = valve_point(curve, floor(humps_at(curve, beside)) + (kUp ? 1.0 : 0.0));
      end = kUp ? min(valve, end) : max(valve, end);
    }
    corner = select(here, end, corner);
  });
  const Range* ranges = system.array<Range>(system.table.ranges) + unit.first_range;
  Real found = kUp ? kInfinity : -kInfinity;
  for (int k = 0; k < unit.range_count; ++k) {
    const Range& range = ranges[kUp ? unit.range_count - 1 - k : k];
    const Mask ahead = kUp ? beside < range.high : beside > range.low;
    const Mask across_zone = kUp ? beside < range.low : beside > range.high;
    found =
        select(ahead, select(across_zone, kUp ? range.low : range.high, clamp(corner, range.low, range.high)), found);
  }
  return found;
}

struct UnitPair {
  System system;
  int riser;
  int faller;
  PairOutputs now;
  PairOutputs delivery;  ///< Of one more MW from each.

  static LANE Real delivery_of(const System& system, Column p, int i) {
    if (!system.table.has_loss) return 1.0;
    const double* row = system.loss_row(i);
    Real loss_product = 0.0;
    for (int j = 0; j < system.count; ++j) loss_product = fma(row[j], p[j], loss_product);
    return fma(-2.0, loss_product, 1 - system.array<double>(system.table.loss_linear)[i]);
  }

  /// The riser, or in the other lanes the faller, goes to `output`, and its partner keeps the balance.
  [[nodiscard]] LANE PairOutputs moved(Mask by_riser, Real output) const {
    const Real step = output - select(by_riser, now.riser, now.faller);
    const Real partner =
        select(by_riser, now.faller, now.riser) + (system.table.has_loss ? partner_step(by_riser, step) : -step);
    return {select(by_riser, output, partner), select(by_riser, partner, output)};
  }

  /// As far up as the ramps from a neighbouring period's outputs allow, or as far down.
  template <bool kUp>
  [[nodiscard]] LANE PairOutputs ramped(PairOutputs from, const PairRamps& ramps) const {
    const Real riser_end = kUp ? from.riser + ramps.riser.up : from.riser - ramps.riser.down;
    const Real faller_end = kUp ? from.faller - ramps.faller.down : from.faller + ramps.faller.up;
    const Real added = (riser_end - now.riser) * delivery.riser;
    const Real removed = (now.faller - faller_end) * delivery.faller;
    const Mask by_riser = kUp ? added <= removed : added >= removed;
    return moved(by_riser, select(by_riser, riser_end, faller_end));
  }

  /// Newton's step to equal incremental cost, if the pair's cost is convex here.
  [[nodiscard]] LANE_CPU_CALL PairOutputs equalised(double emission_price) const {
    constexpr double kPastCorner = 1e-9;  // MW
    const Derivatives<Real> up = derivatives(riser, now.riser + kPastCorner, emission_price);
    const Derivatives<Real> down = derivatives(faller, now.faller - kPastCorner, emission_price);
    const Real exchange = delivery.riser / delivery.faller;
    Real curvature = fma(square(exchange), down.curvature, up.curvature);
    if (system.table.has_loss) {
      const Real loss_curvature =
          polynomial(exchange, self_loss(riser), -2 * system.loss_row(riser)[faller], self_loss(faller));
      curvature += 2.0 * loss_curvature * down.slope / delivery.faller;
    }
    return moved(true, now.riser + (exchange * down.slope - up.slope) / curvature);
  }

  /// Whether the riser has risen and both outputs are allowed. Rounding at a limit is taken off.
  LANE Mask admit(PairOutputs& outputs) const {
    const PairOutputs allowed{system.nearest_allowed(riser, outputs.riser),
                              system.nearest_allowed(faller, outputs.faller)};
    const Real error = abs(allowed.riser - outputs.riser) + abs(allowed.faller - outputs.faller);
    outputs = allowed;
    return error <= 0.1 * system.table.tolerance && outputs.riser > now.riser + system.table.tolerance;
  }

  [[nodiscard]] LANE Real cost(PairOutputs outputs) const {
    return system.unit_cost(riser, outputs.riser) + system.unit_cost(faller, outputs.faller);
  }

  [[nodiscard]] LANE_CPU_CALL Real emission(PairOutputs outputs) const {
    return emission_at(system.units[riser].emission, outputs.riser) +
           emission_at(system.units[faller].emission, outputs.faller);
  }

 private:
  [[nodiscard]] LANE double self_loss(int i) const { return system.loss_row(i)[i]; }

  /// The partner's step that keeps the balance, with the losses of both.
  [[nodiscard]] LANE Real partner_step(Mask by_riser, Real step) const {
    const Real own_delivery = select(by_riser, delivery.riser, delivery.faller);
    const Real own_loss = select(by_riser, self_loss(riser), self_loss(faller));
    return step_to_deliver(
        step * (own_loss * step - own_delivery),
        fma(-2 * system.loss_row(riser)[faller], step, select(by_riser, delivery.faller, delivery.riser)),
        select(by_riser, self_loss(faller), self_loss(riser)));
  }

  [[nodiscard]] LANE_CPU_CALL Derivatives<Real> derivatives(int i, Real p, double emission_price) const {
    Derivatives<Real> found{0.0, 0.0};
    system.for_curves_at(i, p, [&](const FuelCurve& curve, Mask here) {
      const Derivatives<Real> own = cost_derivatives(curve, p);
      found = {select(here, own.slope, found.slope), select(here, own.curvature, found.curvature)};
    });
    if (emission_price == 0) return found;
    const Derivatives<Real> emission = emission_derivatives(system.units[i].emission, p);
    return {fma(emission_price, emission.slope, found.slope), fma(emission_price, emission.curvature, found.curvature)};
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
