// A solution for a spreadsheet.
#pragma once

#include <span>
#include <string>

#include "gridswarm/problem.hpp"

namespace gridswarm::exports {

/// One output a row, in a form that `read_solution_file` reads back to the bit.
std::string solution_csv(const Problem& problem, std::span<const double> solution);

}  // namespace gridswarm::exports
