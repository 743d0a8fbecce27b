#include "host/proof/quick_bound.hpp"

#include <cmath>

#include "gridswarm/prove.hpp"

namespace gridswarm::proof {

std::optional<double> quick_lower_bound(const Case& system, std::span<const double> best_dispatch) {
  constexpr std::int64_t kSteps = 10'000'000;
  // The first node of each period is bounded whatever the limit, so its size is limited here.
  constexpr double kLargestFirstNodes = 250'000;
  const auto units = static_cast<double>(system.units.size());
  const double first_node = units * (system.emission_max ? 8 : 1) + (system.loss ? units * units / 50 : 0);
  if (first_node * static_cast<double>(system.demand.size()) > kLargestFirstNodes) return {};
  const Proof proof =
      prove(system, {.gap = 1e-4, .step_limit = kSteps, .start = {best_dispatch.begin(), best_dispatch.end()}});
  if (!std::isfinite(proof.lower_bound)) return {};
  return proof.lower_bound;
}

}  // namespace gridswarm::proof
