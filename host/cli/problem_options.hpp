// The options that name a command's problem and its files, the same for every command.
#pragma once

#include "gridswarm/export.hpp"
#include "gridswarm/problem.hpp"
#include "host/cli/command.hpp"

namespace gridswarm::cli {

Options case_options();
Options function_options();
ProblemOptions read_problem_options(const Arguments& arguments);

/// For the commands that take only a case.
Case read_case(const Arguments& arguments, const std::string& key);

/// --out and --plot. Call it before the search, so that a bad path costs no work.
OutputFiles read_output_files(const Arguments& arguments);

}  // namespace gridswarm::cli
