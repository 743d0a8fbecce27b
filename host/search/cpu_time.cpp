#include "host/search/cpu_time.hpp"

#include <algorithm>

#include "host/search/job_builder.hpp"
#include "host/search/on_cpu.hpp"
#include "kernels/backends/cpu.hpp"
#include "kernels/compiler/cpu_compiler.hpp"

namespace gridswarm::search {
namespace {

using Clock = kernels::Supervisor::Clock;

/// No algorithm moves and prices more coordinates than this in a second on one core.
constexpr double kMostCoordinatesASecond = 5e8;
constexpr double kPlainlyLongSeconds = 1;
constexpr double kTrialSeconds = 1e-3;

}  // namespace

double seconds_on_cpu(const ResolvedSearch& resolved, const SearchProblem& problem, const Placement& placement) {
  if (problem.is_solved || needs_cpu(resolved.settings, problem.own)) return 0;  // A GPU would save nothing.
  if ((resolved.settings.own_algorithm || problem.own != nullptr) && kernels::why_no_cpu_compiler()) {
    return always_worth_a_gpu(placement);
  }
  const kernels::Shape shape = resolved.shape();
  const auto runs = static_cast<double>(resolved.settings.runs);
  const double evaluations = runs * static_cast<double>(resolved.evaluations_after({shape.generations})[0]);
  const double least = evaluations * shape.dimension / kMostCoordinatesASecond / placement.threads;
  const double least_for_a_generation = 1.0 * shape.population * shape.dimension / kMostCoordinatesASecond;
  if (least > kPlainlyLongSeconds || least_for_a_generation > kTrialSeconds) {
    return least;
  }

  // Evaluations differ in cost by a factor of thousands, so the first generations of one run are timed.
  JobBuilder builder(resolved, problem, *placement.cpu_target, 0);
  kernels::Job& job = builder.job();
  job.batch.runs = 1;
  double timed_evaluations = 1;
  job.deliver = [&](std::int64_t /*place*/, const double* result) {
    timed_evaluations = static_cast<double>(kernels::header_of(result).evaluations);
  };
  double seconds = 0;
  for (int generations = 1;; generations *= 8) {
    job.batch.generations = std::min(generations, shape.generations);
    kernels::Supervisor supervisor;
    const Clock::time_point began = Clock::now();
    kernels::run_on_cpu(job, 1, supervisor);
    seconds = std::chrono::duration<double>(Clock::now() - began).count();
    if (seconds > kTrialSeconds || generations >= shape.generations) break;
  }
  return seconds * evaluations / timed_evaluations / std::min<double>(placement.threads, runs);
}

double seconds_on_cpu(const Problem& problem, const Settings& settings, const Placement& placement) {
  ResolvedSearch resolved = resolve_search(problem, settings);
  // A better start would take longer to find than the estimate is worth.
  if (const auto work = resolved.settings.parameters.find("work"); work != resolved.settings.parameters.end())
    work->second = 0;
  constexpr double kMostSecondsToSetUp = 0.1;
  try {
    return seconds_on_cpu(resolved,
                          prepare_problem(problem, resolved.settings, resolved.algorithm->description,
                                          {.time_limit = kMostSecondsToSetUp}),
                          placement);
  } catch (const limits::OutOfTime&) {
    return always_worth_a_gpu(placement);  // Only a very large case takes that long.
  }
}

}  // namespace gridswarm::search
