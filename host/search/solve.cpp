#include "gridswarm/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "gridswarm/error.hpp"
#include "host/search/job_builder.hpp"
#include "host/search/placement.hpp"
#include "host/search/summary.hpp"
#include "host/text/message.hpp"
#include "kernels/backends/machine.hpp"

namespace gridswarm::search {
namespace {

using Clock = kernels::Supervisor::Clock;

Run read_run(const double* memory, const kernels::Batch& batch, const SearchProblem& problem) {
  kernels::RunHeader header{};
  std::memcpy(&header, memory, sizeof header);
  Run run;
  run.evaluations = header.evaluations;
  problem.assess_best({memory + batch.layout.solution, static_cast<std::size_t>(batch.dimension)}, header.best, run);
  // The kernels and the plain evaluator differ by rounding, and the curve must end at what is reported.
  for (const double value : std::span(memory + batch.layout.curve, header.curve_points)) {
    run.curve.push_back(value == header.best ? run.objective : std::max(value, run.objective));
  }
  return run;
}

void rank_runs(Result& result) {
  std::vector<double> objectives;
  for (std::size_t place = 0; place < result.runs.size(); ++place) {
    const Run& run = result.runs[place];
    result.evaluations += run.evaluations;
    if (!run.feasible) continue;
    objectives.push_back(run.objective);
    if (!result.best || run.objective < result.runs[*result.best].objective) result.best = place;
  }
  result.summary = summarise(std::move(objectives));
}

}  // namespace

void check_execution(const Execution& execution) {
  if (execution.time_limit && !(*execution.time_limit > 0)) {
    throw InputError(text::compose("{} must be above 0, got {}", text::setting("time_limit"), *execution.time_limit));
  }
  if (execution.curve_points < 0) {
    throw InputError(
        text::compose("{} must not be negative, got {}", text::setting("curve_points"), execution.curve_points));
  }
}

Result run_search(const ResolvedSearch& resolved, const SearchProblem& prepared, const Execution& execution) {
  const Settings& settings = resolved.settings;
  const Placement placement(execution);
  JobBuilder builder(resolved, prepared, placement.target(), execution.curve_points);
  kernels::Job& job = builder.job();

  Result result{.settings = resolved.settings};
  result.curve_evaluations = resolved.evaluations_after(builder.curve_generations());
  const auto runs = static_cast<double>(settings.runs);
  kernels::require_memory(runs * static_cast<double>(sizeof(Run) + job.batch.layout.result_end * sizeof(double)),
                          "the results of this many", "runs");
  result.runs.resize(settings.runs);
  job.deliver = [&](std::int64_t place, const double* memory) {
    result.runs[place] = read_run(memory, job.batch, prepared);
    result.runs[place].run = settings.first_run + place;
  };

  kernels::Supervisor supervisor;
  supervisor.interrupt = execution.interrupt;
  if (execution.on_progress) {
    supervisor.on_progress = [&](std::int64_t done) {
      execution.on_progress(static_cast<double>(done) / std::max(1.0, runs * job.batch.generations));
    };
  }
  const Clock::time_point began = Clock::now();
  if (execution.time_limit) {
    const std::chrono::duration<double> limit(std::min(*execution.time_limit, 1e9));
    supervisor.deadline = began + std::chrono::duration_cast<Clock::duration>(limit);
  }
  placement.run(job, prepared.callback, supervisor, result);
  result.seconds = std::chrono::duration<double>(Clock::now() - began).count();

  std::erase_if(result.runs, [](const Run& run) { return run.evaluations == 0; });
  rank_runs(result);
  if (result.evaluations / settings.runs < resolved.evaluations_after({job.batch.generations})[0]) {
    const bool interrupted = execution.interrupt != nullptr && *execution.interrupt;
    result.ending = interrupted ? Ending::kInterrupted : Ending::kTimeLimit;
  }
  return result;
}

}  // namespace gridswarm::search

namespace gridswarm {

Result solve(const Problem& problem, const Settings& settings, const Execution& execution) {
  search::check_execution(execution);
  const search::ResolvedSearch resolved = search::resolve_search(problem, settings);
  return search::run_search(
      resolved, search::prepare_problem(problem, resolved.settings, resolved.algorithm->description), execution);
}

}  // namespace gridswarm
