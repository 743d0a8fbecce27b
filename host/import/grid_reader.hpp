// Reads the keys that gridswarm-case/2 adds to a case file (docs/reference/grid-format.md).
#pragma once

#include "gridswarm/case.hpp"
#include "host/text/json.hpp"

namespace gridswarm::imports {

/// Such as "unit 3 (North)". `value` is the entry itself.
std::string place_of(std::string_view kind, std::size_t index, const text::Json& value);

Commitment read_commitment(const text::JsonObject& unit);
/// Those of the case itself, apart from its units and its wind.
void read_grid_keys(const text::JsonObject& object, Case& system);

}  // namespace gridswarm::imports
