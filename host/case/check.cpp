#include "gridswarm/check.hpp"

#include <fmt/format.h>

#include "gridswarm/error.hpp"
#include "host/case/evaluator.hpp"
#include "host/text/message.hpp"

namespace gridswarm {

Assessment check(const Case& system, std::span<const double> dispatch, std::optional<double> tolerance) {
  validate(system);
  if (tolerance && !(*tolerance >= 0)) {
    throw InputError(text::compose("{} must not be negative, got {}", text::setting("tolerance"), *tolerance));
  }
  return cases::Evaluator(system).assess(dispatch, tolerance);
}

std::vector<Assessment> check_each(const Case& system, std::span<const double> dispatches) {
  validate(system);
  const std::size_t length = outputs_per_period(system) * system.demand.size();
  if (dispatches.size() % length != 0) {
    throw InputError(fmt::format("there are {} numbers, which is not a whole number of dispatches of {}",
                                 dispatches.size(), length));
  }
  const cases::Evaluator evaluator(system);
  std::vector<Assessment> assessments;
  assessments.reserve(dispatches.size() / length);
  for (std::size_t first = 0; first < dispatches.size(); first += length) {
    assessments.push_back(evaluator.assess(dispatches.subspan(first, length)));
  }
  return assessments;
}

DispatchDetails details_of(const Case& system, std::span<const double> dispatch) {
  validate(system);
  DispatchDetails details;
  cases::Evaluator(system).assess(dispatch, {}, &details);
  return details;
}

}  // namespace gridswarm
