#include "gridswarm/minimize.hpp"

#include <fmt/format.h>

#include <cmath>

#include "gridswarm/error.hpp"
#include "host/limits/limits.hpp"
#include "host/search/resolved_search.hpp"
#include "host/search/run_searches.hpp"
#include "host/text/message.hpp"

namespace gridswarm {
namespace {

void check_bounds(const Bounds& bounds) {
  constexpr double kWidest = 1e100;  // Algorithms square distances and add them up.
  if (bounds.low.size() != bounds.high.size()) {
    throw InputError(
        fmt::format("the bounds have {} lower limits and {} upper ones", bounds.low.size(), bounds.high.size()));
  }
  search::require_between("the number of variables", std::ssize(bounds.low), 1, limits::kFunctionDimension);
  for (std::size_t j = 0; j < bounds.low.size(); ++j) {
    const double low = bounds.low[j];
    const double high = bounds.high[j];
    if (!(std::abs(low) <= kWidest && std::abs(high) <= kWidest)) {
      throw InputError(fmt::format("the bounds of x[{}] must be finite and at most {:g} in size, got {} and {}", j,
                                   kWidest, low, high));
    }
    if (low > high) throw InputError(fmt::format("the bounds of x[{}] are reversed: {} is above {}", j, low, high));
  }
}

}  // namespace

Result minimize(const BatchObjective& objective, const Bounds& bounds, const Settings& settings,
                const Execution& execution) {
  if (!objective) throw InputError("the objective is an empty function");
  if (execution.backend == Backend::kCuda || !execution.devices.empty()) {
    throw InputError(text::compose("an objective of your own runs on the CPU, so it takes neither {} nor {}",
                                   text::setting("backend", "cuda"), text::setting("devices")));
  }
  search::check_execution(execution);
  check_bounds(bounds);
  const search::ResolvedSearch resolved =
      search::resolve_search(nullptr, static_cast<int>(bounds.low.size()), settings);

  search::SearchProblem problem{bounds.low, bounds.high};
  problem.kind = &kernels::problem_kind("callback");
  problem.callback = &objective;
  problem.assess_best = [](std::span<const double> point, double value, Run& run) {
    run.solution.assign(point.begin(), point.end());
    run.objective = value;
    run.feasible = std::isfinite(value);
  };
  Execution on_cpu = execution;
  on_cpu.backend = Backend::kCpu;
  return search::run_search(resolved, problem, on_cpu);
}

}  // namespace gridswarm
