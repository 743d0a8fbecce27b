// One period of a dispatch case as the kernels read it: this header, then its arrays, in one block that can be copied
// to a device. All wind farms together are one last unit, whose curves are the farms in order of price.
#pragma once

#include "kernels/lanes/integers.hpp"

namespace gridswarm::kernels {

/// In the order of gridswarm::Constraints.
enum class Repair { kProportional, kSlack, kCorner, kPenalty };

/// A closed range of allowed output.
struct Range {
  double low;
  double high;
};

/// What one fuel adds to the objective. The kernels call that the cost, though it may hold emission or loss.
struct FuelCurve {
  double from;  ///< The least output that it prices, which settles who has a shared edge.
  double low;   ///< Also a valve point.
  double high;
  double c0, c1, c2, c3;
  double amplitude;  ///< Not negative, and 0 without valve points.
  double humps_per_mw;
  double hump_width;
  double exp_amplitude, exp_rate;
  bool has_valves;
  bool has_exponential;
  bool rippled;        ///< The humps make it concave, so its good outputs are valve points and ends.
  bool fine;           ///< It has so many humps that a step within one of them gets nowhere.
  bool dearer_at_low;  ///< The cost jumps up on entering from the neighbouring fuel.
  bool dearer_at_high;
};

struct EmissionCurve {
  double e0, e1, e2, exp_amplitude, exp_rate;
};

struct UnitRow {
  double low;
  double high;
  int first_curve, curve_count;
  int first_range, range_count;
  int first_candidate, candidate_count;
  EmissionCurve emission;
  double fallback;  ///< Its output in one feasible dispatch, which has little emission if there is a cap.
  Range fallback_range;
};

/// The Lagrange multipliers of the balance and the emission cap: the prices at which the units, each minimising its own
/// cost less its earnings, would about meet both.
struct DualPrices {
  double price;
  double emission_price;
  double dual_value;   ///< The Lagrangian at these prices: what the dispatch would cost if the units met both exactly.
  double price_scale;  ///< A typical incremental cost: never 0.
  double emission_price_scale;
};

struct DispatchTable {
  int units;
  int leading_valve_units;  ///< This many units, from the first, are each one quadratic with valve points.
  bool has_zones;
  bool has_fine_curves;
  bool has_loss;
  bool has_cap;
  bool needs_exact_sums;  ///< So large that plain sums would err by a good part of the tolerance.
  double demand;          ///< With the constant loss.
  double total_low;
  double total_high;
  double tolerance;
  double emission_cap;
  double fallback_emission;
  double penalty;
  double loss_weight;  ///< The curves count generation less demand as loss, which is short by any shortfall.
  /// With `has_cap` and `loss_weight`: a second, soft cap. Generation below it earns nothing, and above it counts more.
  double generation_target;
  bool has_generation_target;
  DualPrices prices;

  // Offsets in bytes from the start of this header.
  size_t unit_rows;
  size_t curves;
  size_t ranges;
  size_t loss_matrix;  ///< S, symmetric and in 1/MW: the loss is P'SP + linear.P + a constant.
  size_t loss_linear;
  size_t candidate_outputs;  ///< A unit's locally best outputs at the dual prices, by rising reduced cost.
  size_t reduced_costs;      ///< How much worse than the unit's first candidate each one is, at those prices.
};

/// Scratch rows for each unit of a case with losses.
inline constexpr int kLossScratchRows = 3;

}  // namespace gridswarm::kernels
