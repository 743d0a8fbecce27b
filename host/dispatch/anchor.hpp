#pragma once

#include "host/dispatch/model.hpp"

namespace gridswarm::dispatch {

/// One feasible dispatch, on which every repair can fall back. Throws InfeasibleError with the cause if there is none.
std::vector<double> find_anchor(const Model& model, const Case& system);
/// Writes a feasible dispatch into the model, whose cap must be set.
void set_anchor(Model& model, std::span<const double> anchor);

inline void add_anchor(Model& model, const Case& system) { set_anchor(model, find_anchor(model, system)); }

}  // namespace gridswarm::dispatch
