// Joins the study that a folder keeps with the one that is wanted now. Problems and algorithms are matched by their
// labels, and nothing that is kept is dropped.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridswarm/error.hpp"
#include "host/study/design.hpp"

namespace gridswarm::study {

/// For each wanted cell, the place of the kept cell that has the same labels.
using CellMatches = std::vector<std::optional<std::size_t>>;
CellMatches match_cells(const Design& kept, const Design& wanted);

/// Why the two cannot share a folder, as "for de on eld3, the setting seed is 1, not 2"; empty if they can.
std::string design_conflict(const Design& kept, const Design& wanted);

/// The setting that gave the kept cells their length, if a wanted cell has the default budget and no kept one has it.
std::optional<Message> forgotten_budget(const Design& kept, const Design& wanted);

/// Gives each wanted case the reference cost of its match, to which the stored batches are tied. There is no conflict.
void adopt_references(const Design& kept, Design& wanted);

/// Gives each wanted cell the slot of its match, or a free one if it has no match of the same revision.
void assign_slots(const Design& kept, Design& wanted);

/// The study that has all the runs of both, which have no conflict. If `wanted` has every kept cell, it decides the
/// order, so that the report is that of a study made in one go. A wanted cell replaces a match of another revision.
Design joined(const Design& kept, const Design& wanted);

/// All the runs that the design plans.
std::int64_t planned_runs(const Design& design);

}  // namespace gridswarm::study
