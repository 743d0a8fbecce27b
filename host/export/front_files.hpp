// Writes a front (docs/reference/objectives.md).
#pragma once

#include <string>

#include "gridswarm/front.hpp"

namespace gridswarm::exports {

/// gridswarm-front/1, with a line for each point.
std::string front_to_json(const Case& system, const Front& front);
/// A row for each point, which ends with its dispatch.
std::string front_to_csv(const Case& system, const Front& front);

}  // namespace gridswarm::exports
