#pragma once

#include "host/dispatch/period_model.hpp"

namespace gridswarm::dispatch {

/// Sets the dual prices and each unit's candidate outputs, which guide `auto`. The model must be feasible.
void add_dual_prices(PeriodModel& model);

}  // namespace gridswarm::dispatch
