// The cells of a unit table that hold more than one number. Each reader throws InputError with the cause alone.
#pragma once

#include <string_view>
#include <vector>

#include "gridswarm/case.hpp"

namespace gridswarm::imports {

/// Such as "[210, 240], [350, 380]" or "210-240; 350-380". `comma_may_be_decimal` makes it refuse "[10,25; 30,75]".
std::vector<Zone> parse_zones(std::string_view text, bool comma_may_be_decimal);

/// Such as "[98.8, 0] [81, 104.8] [215, 180]", with the power first.
std::vector<PowerAndHeat> parse_corners(std::string_view text);

/// Such as "225 + 8.4P + 0.0025P^2".
CostCurve parse_polynomial(std::string_view text);

}  // namespace gridswarm::imports
