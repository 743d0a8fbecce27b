// The demands of several periods, from a table (docs/reference/input-files.md).
#pragma once

#include <vector>

#include "host/tables/document.hpp"

namespace gridswarm::imports {

/// One row or one column of numbers, or the column headed "demand" or "load". Throws InputError.
std::vector<double> read_demands(tables::Document document);

}  // namespace gridswarm::imports
