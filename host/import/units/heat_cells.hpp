// The rows of a unit table that give heat. Each reader throws InputError with the cause alone.
#pragma once

#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "host/import/units/unit_columns.hpp"

namespace gridswarm::imports {

/// Without corners, the region is the rectangle of the row's limits.
ChpUnit chp_unit_of(std::string name, std::vector<PowerAndHeat> corners, const RowValues& row);
/// It has no power, so c1 and c2 may stand for h1 and h2.
HeatUnit heat_unit_of(std::string name, const RowValues& row);

}  // namespace gridswarm::imports
