#include "host/proof/quick_bound.hpp"

#include <cmath>

#include "host/grid/marginal_prices.hpp"
#include "host/proof/prove.hpp"

namespace gridswarm::proof {

std::optional<Proof> quick_proof(const Case& system, std::span<const double> best_dispatch,
                                 const limits::Budget& deadline, const cases::ObjectiveWeights& weights) {
  constexpr std::int64_t kSteps = 10'000'000;
  // A schedule needs about this many more for each output, to bound its first node.
  constexpr std::int64_t kStepsForAnOutput = 20'000;
  constexpr std::int64_t kMostSteps = 1'500'000'000;
  // The first node of each period is bounded whatever the limit, so its size is limited here.
  constexpr double kLargestFirstNodes = 250'000;
  const auto units = static_cast<double>(system.units.size());
  const double first_node = units * (system.emission_max ? 8 : 1) + (system.loss ? units * units / 50 : 0);
  if (first_node * static_cast<double>(system.demand.size()) > kLargestFirstNodes) return {};
  const double seconds = deadline.time_limit - deadline.seconds();
  if (deadline.is_cut_short() || seconds < grid::seconds_to_set_up(system)) return {};
  const std::int64_t outputs = system.demand.size() > 1 ? std::ssize(system.demand) * std::ssize(system.units) : 0;
  const Proof proof = prove_without_prices(system,
                                           {.gap = 1e-4,
                                            .time_limit = seconds,
                                            .step_limit = std::min(kMostSteps, kSteps + kStepsForAnOutput * outputs),
                                            .start = {best_dispatch.begin(), best_dispatch.end()},
                                            .interrupt = deadline.interrupt},
                                           weights);
  return std::isfinite(proof.lower_bound) ? std::optional(proof) : std::nullopt;
}

}  // namespace gridswarm::proof
