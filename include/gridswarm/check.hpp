// The plain evaluator. It shares no code with the kernels, and has the last word on every reported result.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"

namespace gridswarm {

struct Violation {
  enum class Kind {
    kBalance,
    kLimit,
    kZone,
    kRamp,
    kEmission,
    kWind,
    kLine,
    kReserve,
    kEnergy,
    kCommitment,
    kHeat,
    kRegion
  };
  Kind kind = Kind::kBalance;
  double amount = 0;  ///< How far outside: in MW, MWth, MWh, hours or units of emission.
  std::string message;
};

/// Cost, loss and emission are summed over the periods, each of which counts `period_hours` times.
struct Assessment {
  double objective = 0;
  double cost = 0;
  double loss = 0;
  double emission = 0;
  double imbalance = 0;  ///< Generation minus demand and loss, in the period where it is furthest from zero.
  bool feasible = true;
  std::vector<Violation> violations;
};

/// `dispatch` is laid out as dispatch.hpp says. The balances, lines, reserves, stored energy and regions must hold
/// within 1e-6, and all else within 1e-9; `tolerance` replaces both for the constraints that are in MW or MWh. Throws
/// InputError for a malformed case, a wrong length or a number that is not finite.
Assessment check(const Case& system, std::span<const double> dispatch, std::optional<double> tolerance = {});

}  // namespace gridswarm
