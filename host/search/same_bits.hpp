#pragma once

#include "gridswarm/solve.hpp"

namespace gridswarm::search {

/// Whether two runs agree in every bit of their solutions, objectives and curves. Unlike ==, it tells 0 from -0.
bool same_bits(const Run& a, const Run& b);
bool same_bits(const Result& a, const Result& b);

}  // namespace gridswarm::search
