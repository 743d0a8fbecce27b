// Seeded random cases with coupling rows. Each is made around a schedule that meets it, often only just.
#pragma once

#include "tests/support/random_case.hpp"

namespace gridswarm::testing {

enum GridFeature : unsigned {
  kShortPeriods = 1,
  kOutages = 2,
  kReserve = 4,
  kRenewables = 8,
  kStorage = 16,
  kNetwork = 32,  ///< It takes the place of any losses.
  kCommitment = 64,
  kHeat = 128,
  kEveryGridFeature = 255,
};

struct MadeCase {
  Case system;
  std::vector<double> schedule;
};

/// `features` are those of `random_case`. With kRamps, the units have ramps.
MadeCase random_grid(std::uint64_t seed, int units, int periods, unsigned features, unsigned grid_features);

/// Up to 6 units over up to 8 periods, with a random mix of all features.
MadeCase random_mix(std::uint64_t seed);

}  // namespace gridswarm::testing
