// Proposes commitments for a subproblem. They keep the minimum times, and `solve_locally` then finds their outputs.
#pragma once

#include <random>
#include <span>
#include <vector>

#include "host/decomposition/assets.hpp"

namespace gridswarm::decomposition {

bool has_commitment(const grid::GridModel& model);

/// `schedule` with every unit on whenever it may be. Empty if some unit has no way through the periods.
std::vector<double> with_most_units_on(const Subproblem& problem, std::span<const double> schedule,
                                       limits::Budget& budget);

/// Anneals the commitment of `schedule`, with about `moves_per_cell` moves for each unit and period. It sees the demand
/// and the reserve, but no ramps, lines or caps, and takes the stores, the CHP units and the loss as they are. The
/// subproblem follows known periods. Empty if it finds none that meets them.
std::vector<double> recommitted(const Subproblem& problem, std::span<const double> schedule, double moves_per_cell,
                                std::mt19937_64& random, limits::Budget& budget);

}  // namespace gridswarm::decomposition
