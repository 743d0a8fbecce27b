// What each unit would produce if it were paid a price for what it delivers, and the price that meets the demand.
#pragma once

#include "host/dispatch/period_model.hpp"

namespace gridswarm::dispatch {

/// What the units minimise.
struct Weights {
  double cost = 0;
  double emission = 0;
};

struct Offer {
  double output;
  double value;  ///< Weighted cost and emission, less the payment.
};

/// Appends unit i's locally best outputs within `limits`, the others staying as in `flow`. Of a long row of valve
/// points it takes the outermost, and `reach` on each side of where the smooth curve would settle.
void list_offers(const PeriodModel& model, const Flow& flow, std::size_t i, Range limits, Weights weights, double price,
                 int reach, std::vector<Offer>& offers);

struct Clearing {
  double price;
  Flow short_side;  ///< The responses just below and just above that price.
  Flow long_side;
  /// The point between them that balances, if any does. A unit that differs between the sides may be in a zone.
  std::vector<double> blend;
};

Clearing clear(const PeriodModel& model, const Box& box, Weights weights, double relative_precision);

/// Typical slopes of cost and of emission, never 0.
Weights typical_slopes(const PeriodModel& model);

}  // namespace gridswarm::dispatch
