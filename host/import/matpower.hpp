// A MATPOWER case as a copper-plate dispatch (docs/reference/input-files.md).
#pragma once

#include <optional>

#include "gridswarm/case.hpp"
#include "host/scripts/script.hpp"
#include "host/text/text.hpp"

namespace gridswarm::imports {

bool is_matpower(const scripts::Script& script);

/// Infinite limits become finite ones that leave room for `demand` (or the case's own), and for losses if there will
/// be any. Throws InputError with the line and the cause.
Case case_from_matpower(const scripts::Script& script, std::optional<double> demand, bool with_losses,
                        const text::Notify& notify);

}  // namespace gridswarm::imports
