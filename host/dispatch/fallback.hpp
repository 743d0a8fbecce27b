#pragma once

#include "host/dispatch/period_model.hpp"

namespace gridswarm::dispatch {

/// One feasible dispatch, on which every repair can fall back. Throws InfeasibleError with the cause if there is none.
std::vector<double> find_fallback(const PeriodModel& model, const Case& system);
/// Writes a feasible dispatch into the model, whose cap must be set.
void set_fallback(PeriodModel& model, std::span<const double> fallback);

inline void add_fallback(PeriodModel& model, const Case& system) { set_fallback(model, find_fallback(model, system)); }

}  // namespace gridswarm::dispatch
