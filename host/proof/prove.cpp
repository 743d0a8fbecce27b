#include "host/proof/prove.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/proof/periods.hpp"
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

Proof prove(const Case& system, const ProofSettings& settings) {
  limits::Budget budget{.interrupt = settings.interrupt};
  proof::validate_proof(system, settings);
  budget.time_limit = settings.time_limit.value_or(budget.time_limit);
  budget.step_limit = std::max<std::int64_t>(0, settings.step_limit.value_or(budget.step_limit));
  Proof result = system.demand.size() == 1 ? proof::prove_period(system, settings, budget)
                                           : proof::prove_periods(system, settings, budget);
  result.seconds = budget.seconds();
  return result;
}

}  // namespace gridswarm
