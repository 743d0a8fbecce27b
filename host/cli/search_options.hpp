// The options that say how to search, the same for every command that searches.
#pragma once

#include "gridswarm/solve.hpp"
#include "host/cli/command.hpp"

namespace gridswarm::cli {

Options search_options();
/// What `solve` and `study` minimise on a case.
Options objective_options();

/// `base`, with whatever the arguments give in its place.
Settings read_settings(const Arguments& arguments, Settings base = {});
/// Notices go to standard error.
Execution read_execution(const Arguments& arguments);
int read_curve_points(const Arguments& arguments);

}  // namespace gridswarm::cli
