#include "host/search/pending_search.hpp"

#include <algorithm>

#include "host/search/summary.hpp"
#include "kernels/backends/machine.hpp"

namespace gridswarm::search {
namespace {

Run read_run(const double* memory, const kernels::Batch& batch, const SearchProblem& problem) {
  const kernels::RunHeader header = kernels::header_of(memory);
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

PendingSearch::PendingSearch(const ResolvedSearch& resolved, const SearchProblem& problem,
                             const kernels::Target& target, int curve_points)
    : builder_(resolved, problem, target, curve_points),
      evaluations_of_a_run_(resolved.evaluations_after({resolved.shape().generations})[0]),
      result_{.settings = resolved.settings} {
  kernels::Job& job = builder_.job();
  result_.curve_evaluations = resolved.evaluations_after(builder_.curve_generations());
  const auto bytes_of_a_run = static_cast<double>(sizeof(Run) + job.batch.layout.result_end * sizeof(double));
  kernels::require_memory(job.batch.runs * bytes_of_a_run, "the results of this many", "runs");
  result_.runs.resize(job.batch.runs);
  job.deliver = [this, &job, &problem](std::int64_t place, const double* memory) {
    result_.runs[place] = read_run(memory, job.batch, problem);
    result_.runs[place].run = result_.settings.first_run + place;
  };
}

Result PendingSearch::finish(Ending if_cut_short) {
  std::erase_if(result_.runs, [](const Run& run) { return run.evaluations == 0; });
  rank_runs(result_);
  if (result_.evaluations / result_.settings.runs < evaluations_of_a_run_) result_.ending = if_cut_short;
  return std::move(result_);
}

}  // namespace gridswarm::search
