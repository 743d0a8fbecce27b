// Finds an asset's best point at given multipliers, within given domains.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "host/decomposition/lagrangian.hpp"

namespace gridswarm::decomposition {

struct PricedMinimum {
  double value = limits::kInfinity;  ///< No point is priced lower. Infinite if there is no point.
  double allowance = 0;              ///< By which the asset's own tolerances, and rounding, can lower that.
};

class Pricer {
 public:
  Pricer() = default;
  Pricer(const Pricer&) = delete;
  Pricer& operator=(const Pricer&) = delete;
  virtual ~Pricer() = default;

  /// `point` gets the best one, which may exceed a ramp by as much as the levels have rounded it up.
  virtual PricedMinimum minimise(const Lagrangian& prices, std::span<double> point, limits::Budget& budget) = 0;
  /// After an infinite value: the first of its cells that cannot be met.
  [[nodiscard]] virtual std::size_t dead_end() const { return 0; }
};

enum class RampHandling { kKept, kPriced };

/// `domains` are those of the asset's cells. The asset must outlive the pricer.
std::unique_ptr<Pricer> pricer_for(const Subproblem& problem, const Asset& asset, std::span<const Interval> domains,
                                   RampHandling ramps, limits::Budget& budget);

}  // namespace gridswarm::decomposition
