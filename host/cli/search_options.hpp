// The options that say how to search, the same for every command that searches.
#pragma once

#include "gridswarm/solve.hpp"
#include "host/cli/command.hpp"

namespace gridswarm::cli {

Options search_options();
/// What `solve` and `study` minimise on a case.
Options objective_options();

SettingsOverrides read_settings(const Arguments& arguments);
/// With --time-limit and --curve-points, if the command has them. Notices go to standard error.
Execution read_execution(const Arguments& arguments);

}  // namespace gridswarm::cli
