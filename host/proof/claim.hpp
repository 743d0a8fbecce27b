// Whether a published cost and dispatch agree, given the digits that they were printed with.
#pragma once

#include <span>
#include <vector>

#include "gridswarm/audit.hpp"
#include "host/text/number.hpp"

namespace gridswarm::proof {

/// Half of the last digit of each number. Tables drop trailing zeros, so 455 beside 380.25 is taken as 455.00.
std::vector<double> rounding_radii(std::span<const double> values, std::span<const int> decimals);

/// One unit of the claim's last digit, since costs are as often cut off as rounded.
double last_digit(text::PrintedNumber claim);

/// `decimals` holds the decimal places that each output was printed with.
ClaimVerdict judge_claim(const Case& system, std::span<const double> dispatch, std::span<const int> decimals,
                         text::PrintedNumber claim);
/// The same for a benchmark function, whose bound is its known minimum. It finds no nearest point.
ClaimVerdict judge_claim(const Function& function, std::span<const double> point, std::span<const int> decimals,
                         text::PrintedNumber claim);

}  // namespace gridswarm::proof
