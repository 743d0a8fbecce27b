// A MATPOWER or PYPOWER case as a dispatch, with or without its network (docs/reference/script-files.md).
#pragma once

#include "gridswarm/problem.hpp"
#include "host/import/programs/generators.hpp"
#include "host/scripts/script.hpp"
#include "host/text/text.hpp"

namespace gridswarm::imports {

/// The description of a case that was read without its network.
inline constexpr const char* kCopperPlate = "A MATPOWER case without its network.";

bool is_matpower(const scripts::Script& script);

/// Of the options, `network` and `commitment` count. Throws InputError with the line and the cause.
Case case_from_matpower(const scripts::Script& script, const ProblemOptions& options, const ExpectedSupply& supply,
                        const text::Notify& notify);

}  // namespace gridswarm::imports
