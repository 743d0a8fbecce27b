// What each unit would produce if it were paid a price for what it delivers, and the price that meets the demand.
//
// This is the Lagrangian relaxation of the balance. At the price lambda, each unit minimises
//
//   weights.cost C_i(P) + weights.emission E_i(P) - lambda (what P delivers after losses)
//
// on its own. The total that they deliver rises with lambda, so bisection finds the price that clears the market.
#pragma once

#include "host/dispatch/period_model.hpp"

namespace gridswarm::dispatch {

/// What the units minimise.
struct Weights {
  double cost = 0;
  double emission = 0;
};

struct CandidateOutput {
  double output;
  double value;  ///< Weighted cost and emission, less the payment.
};

/// Appends unit i's locally best outputs within `limits`, the others staying as in `tracked`. Of a long row of valve
/// points it takes the outermost, and `reach` on each side of the minimum of the smooth curve.
void list_candidates(const PeriodModel& model, const TrackedDispatch& tracked, std::size_t i, Range limits,
                     Weights weights, double price, int reach, std::vector<CandidateOutput>& candidates);

struct Clearing {
  double price;
  TrackedDispatch short_side;  ///< The responses just below and just above that price.
  TrackedDispatch long_side;
  /// The point between them that balances, if any does. A unit that differs between the sides may be in a zone.
  std::vector<double> balanced;
};

Clearing clear(const PeriodModel& model, const Box& box, Weights weights, double relative_precision);

/// Typical slopes of cost and of emission, never 0.
Weights typical_slopes(const PeriodModel& model);

}  // namespace gridswarm::dispatch
