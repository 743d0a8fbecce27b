// Seeded random cases with several periods, each made from a schedule that meets it.
#pragma once

#include "tests/support/random_case.hpp"

namespace gridswarm::testing {

enum class Pace {
  kGentle,
  kSteep,  ///< In the schedule behind the case, the units often move as fast as they can, and all the same way.
};

/// Every unit has ramps; kRamps adds `p_previous`.
Case random_day(std::uint64_t seed, int units, int periods, unsigned features, Pace pace = Pace::kGentle);

/// The units of `count` copies under the sum of their demands. The case has no losses.
Case copies_of(const Case& system, int count);

}  // namespace gridswarm::testing
