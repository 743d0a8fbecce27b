// `--out FILE` of `solve` and `front`: the solutions as CSV, or the whole result as JSON.
#pragma once

#include <functional>

#include "host/cli/command.hpp"

namespace gridswarm::cli {

/// Call before the search, so that a bad path costs no work.
void check_out_option(const Arguments& arguments);
/// `csv` is empty if nothing is feasible.
void write_out_option(const Arguments& arguments, const std::function<const std::string&()>& json,
                      const std::string& csv);

}  // namespace gridswarm::cli
