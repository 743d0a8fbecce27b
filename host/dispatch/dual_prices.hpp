#pragma once

#include "host/dispatch/period_model.hpp"

namespace gridswarm::dispatch {

/// Sets the market's prices and each unit's offers, which guide `auto`. The model must be feasible.
void add_dual_prices(PeriodModel& model);

}  // namespace gridswarm::dispatch
