// `solve --out FILE`: the best solution as CSV, or the whole result as JSON.
#pragma once

#include "gridswarm/solve.hpp"
#include "host/cli/command.hpp"

namespace gridswarm::cli {

/// Call before the search, so that a bad path costs no work.
void check_out_option(const Arguments& arguments);
void write_out_option(const Arguments& arguments, const Problem& problem, const Result& result,
                      const std::function<const std::string&()>& json);

}  // namespace gridswarm::cli
