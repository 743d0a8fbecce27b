// The names that the parts of the B-coefficients go by, as labels in a table and as variables of a script.
#pragma once

#include <array>
#include <string_view>

namespace gridswarm::imports {

/// The keys of B, B0, B00 and the base, in that order.
inline constexpr std::array<std::string_view, 4> kLossTermNames = {
    "b bij bmn bmatrix bloss bcoefficients bcoeff bcoeffs bcoef bmat lossmatrix lossb losscoefficients losscoeff "
    "losscoeffs",
    "b0 bo b0i boi bi0 bio lossb0", "b00 boo lossb00", "base basemva sbase mvabase sb"};

}  // namespace gridswarm::imports
