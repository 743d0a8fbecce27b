// Real, Index and Mask hold one value for each lane, and a lane is one member of a population.
//
// For the same bits at every width, a lane's result may not depend on its neighbours: whatever runs under
// `if (any(mask))` or `while (any(mask))` must leave the other lanes exactly as they were, and must not draw.
#pragma once

#include <type_traits>

#ifdef GRIDSWARM_VECTOR
#include "kernels/lanes/vector.hpp"
#else
#include "kernels/lanes/scalar.hpp"
#endif

namespace gridswarm::kernels::GRIDSWARM_TARGET {

template <class R>
inline constexpr bool kIsBundle = false;

/// One number, one for each lane, or several for each.
template <class R>
concept Number = std::is_same_v<R, double> || std::is_same_v<R, Real> || kIsBundle<R>;

/// NaN becomes `low`.
template <Number R>
LANE R clamp(R x, std::type_identity_t<R> low, std::type_identity_t<R> high) {
  return min(max(x, low), high);
}

template <Number R>
LANE R square(R x) {
  return x * x;
}

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
