#include "host/proof/prove.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/grid/marginal_prices.hpp"
#include "host/proof/schedule.hpp"
#include "host/proof/tree.hpp"
#include "host/text/message.hpp"

namespace gridswarm {

void proof::validate_proof(const Case& system, const ProofSettings& settings) {
  validate(system);
  if (!(settings.gap >= 0) || std::isinf(settings.gap)) {
    throw InputError(text::compose("{} must be finite and not negative, got {}", text::setting("gap"), settings.gap));
  }
  if (settings.time_limit && !(*settings.time_limit >= 0)) {
    throw InputError(
        text::compose("{} must not be negative, got {}", text::setting("time_limit"), *settings.time_limit));
  }
  if (!settings.start.empty()) cases::assess(system, settings.start);  // Throws for a wrong length.
}

Proof proof::prove_without_prices(const Case& system, const ProofSettings& settings,
                                  const cases::ObjectiveWeights& weights) {
  limits::Budget budget{.interrupt = settings.interrupt};
  validate_proof(system, settings);
  budget.time_limit = settings.time_limit.value_or(budget.time_limit);
  budget.step_limit = std::max<std::int64_t>(0, settings.step_limit.value_or(budget.step_limit));
  Proof result = system.demand.size() > 1 || cases::has_grid_features(system)
                     ? prove_schedule(system, weights, settings, budget)
                     : prove_period(system, settings, budget);
  result.seconds = budget.seconds();
  return result;
}

Proof prove(const Case& system, const ProofSettings& settings) {
  const limits::Budget budget{.time_limit = settings.time_limit.value_or(limits::kInfinity),
                              .interrupt = settings.interrupt};
  Proof result = proof::prove_without_prices(system, settings);
  if (result.cost) result.prices = grid::marginal_prices(system, result.solution, budget);
  return result;
}

}  // namespace gridswarm
