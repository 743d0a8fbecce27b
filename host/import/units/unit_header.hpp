// Settles what each column of a unit table means, from its heading, the other headings and its cells.
#pragma once

#include <vector>

#include "gridswarm/problem.hpp"
#include "host/import/units/unit_columns.hpp"
#include "host/import/units/unit_layout.hpp"

namespace gridswarm::imports {

/// A field for each heading, none of them kLetter. Adds to `layout` the units of measure that another program's
/// headings imply. Says what it decided and what it leaves out, and throws InputError where there is doubt.
std::vector<Field> interpret_columns(const tables::Grid& grid, UnitLayout& layout, const ProblemOptions& options,
                                     const text::Notify& notify);

}  // namespace gridswarm::imports
