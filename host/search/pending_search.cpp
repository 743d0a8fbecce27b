#include "host/search/pending_search.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "host/own/function.hpp"
#include "host/search/summary.hpp"
#include "host/stats/dominance.hpp"
#include "host/text/message.hpp"
#include "kernels/backends/machine.hpp"

namespace gridswarm::search {
namespace {

/// By far more than rounding explains.
bool differ(double a, double b) { return std::abs(a - b) > 1e-6 * std::max(1.0, std::min(std::abs(a), std::abs(b))); }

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

/// One of the arrays in a run's result.
std::vector<double> array_at(const double* start, std::size_t count, const kernels::Layout& layout) {
  if (layout.scalar_bytes == sizeof(double)) return {start, start + count};
  std::vector<float> singles(count);
  if (count > 0) std::memcpy(singles.data(), start, count * sizeof(float));
  return {singles.begin(), singles.end()};
}

/// From the result of a search with two objectives: see kernels/engine/points.hpp.
std::vector<std::vector<double>> members_in(const double* memory, const kernels::Batch& batch) {
  const std::size_t width = batch.layout.tile_width;
  const std::vector<double> table = array_at(
      memory + batch.layout.points, std::size_t{1} * batch.layout.padded_population * batch.dimension, batch.layout);
  std::vector<std::vector<double>> members(kernels::header_of(memory).active, std::vector<double>(batch.dimension));
  for (std::size_t i = 0; i < members.size(); ++i) {
    for (int j = 0; j < batch.dimension; ++j)
      members[i][j] = table[(i / width * batch.dimension + j) * width + i % width];
  }
  return members;
}

}  // namespace

std::vector<FrontPoint> PendingSearch::read_front(const double* memory, std::int64_t run_number) {
  std::vector<FrontPoint> front;
  std::vector<ObjectivePair> objectives;
  for (std::vector<double>& point : members_in(memory, job().batch)) {
    const Run member = judged(std::move(point), 0, run_number);
    if (!member.feasible) continue;
    front.push_back(
        {.cost = member.cost, .loss = member.loss, .emission = member.emission, .solution = member.solution});
    objectives.push_back({member.cost, result_.settings.against == Objective::kLoss ? member.loss : member.emission});
  }
  stats::keep_places(front, stats::non_dominated(objectives));
  return front;
}

Run PendingSearch::judged(std::vector<double> point, double objective, std::int64_t run_number) const {
  if (const SingleSearch* singles = builder_.in_singles()) {
    objective += singles->left_out();
    singles->settle(static_cast<std::uint32_t>(run_number), point, objective);
  }
  Run run{.run = run_number};
  problem_.assess_best(point, objective, run);
  return run;
}

Run PendingSearch::read_run(const double* memory, std::int64_t run_number) {
  const kernels::Batch& batch = job().batch;
  const kernels::RunHeader header = kernels::header_of(memory);
  const SingleSearch* singles = builder_.in_singles();
  const double left_out = singles != nullptr ? singles->left_out() : 0;
  Run run = judged(array_at(memory + batch.layout.solution, batch.dimension, batch.layout), header.best, run_number);
  run.evaluations = header.evaluations;
  if (result_.settings.against) run.front = read_front(memory, run_number);
  const bool has_constraints = problem_.own != nullptr && problem_.own->violation;
  run.curve = array_at(memory + batch.layout.curve, header.curve_points, batch.layout);
  if (problem_.is_solved) run.curve.resize(batch.curve_points, header.best);
  for (double& value : run.curve) {
    if (has_constraints && own::stands_for_violation(value)) {
      value = std::numeric_limits<double>::infinity();
    } else {
      // The kernels and the plain evaluator differ by rounding, and the curve must end at what is reported.
      value = value == header.best ? run.objective : std::max(value + left_out, run.objective);
    }
  }
  return run;
}

PendingSearch::PendingSearch(const ResolvedSearch& resolved, const SearchProblem& problem,
                             const kernels::Target& target, int curve_points)
    : builder_(resolved, problem, target, curve_points), problem_(problem), result_{.settings = resolved.settings} {
  kernels::Job& job = builder_.job();
  result_.curve_evaluations = resolved.evaluations_after(builder_.curve_generations());
  const auto bytes_of_a_run = static_cast<double>(sizeof(Run) + job.batch.layout.result_end * sizeof(double));
  kernels::require_memory(job.batch.runs * bytes_of_a_run, "the results of this many", "runs");
  result_.runs.resize(job.batch.runs);
  is_finished_.resize(job.batch.runs);
  checksums_.resize(job.batch.runs);
  job.deliver = [this, &job](std::int64_t place, const double* memory) {
    const kernels::RunHeader header = kernels::header_of(memory);
    const Run& run = result_.runs[place] = read_run(memory, result_.settings.first_run + place);
    is_finished_[place] = header.generation > job.batch.generations ? 1 : 0;
    checksums_[place] = header.checksum;
    if (const SingleSearch* singles = builder_.in_singles()) {
      // The blocks of a front leave out different constants.
      if (problem_.blocks == 1 && is_far_above(run.objective, header.best + singles->left_out())) disagrees_ = true;
    } else if (problem_.own != nullptr && !own::stands_for_violation(header.best) &&
               (!run.feasible || differ(run.objective, header.best))) {
      disagrees_ = true;
    }
  };
}

void PendingSearch::warn_of_suspect_runs(const NoticeHandler& on_notice) const {
  if (!on_notice) return;
  if (disagrees_ && builder_.in_singles() != nullptr) {
    on_notice(
        text::compose("the best points of some runs are much worse in doubles than they seemed in singles; the results "
                      "give their true values, and {} may find better ones",
                      text::setting("precision", "double")));
  } else if (disagrees_) {
    on_notice("the compiled form of " + problem_.own->name +
              " disagrees with the function itself at the best point of some runs, as it can if the function jumps "
              "there, or if a value that it reads has changed since it was traced; the results give the function's own "
              "values");
  }
  const auto are_alike = [](std::uint32_t one, std::uint32_t next) { return one != 0 && one == next; };
  if (std::ranges::adjacent_find(checksums_, are_alike) != checksums_.end()) {
    on_notice("some runs of " + result_.settings.algorithm +
              " were exactly alike, so they are no independent samples; take its random numbers from the run's own "
              "generator or seed, and do not fix a seed inside it");
  }
}

Result PendingSearch::finish(Ending if_cut_short, const NoticeHandler& on_notice) {
  warn_of_suspect_runs(on_notice);
  std::erase_if(result_.runs, [](const Run& run) { return run.evaluations == 0; });
  rank_runs(result_);
  if (std::ranges::count(is_finished_, 0) > 0) result_.ending = if_cut_short;
  return std::move(result_);
}

std::vector<Result> PendingSearch::finished_stretches(const NoticeHandler& on_notice) {
  warn_of_suspect_runs(on_notice);
  std::vector<Result> stretches;
  for (std::size_t place = 0; place < is_finished_.size(); ++place) {
    if (is_finished_[place] == 0) continue;
    if (place == 0 || is_finished_[place - 1] == 0) {
      stretches.push_back({.settings = result_.settings, .curve_evaluations = result_.curve_evaluations});
    }
    stretches.back().runs.push_back(std::move(result_.runs[place]));
  }
  for (Result& stretch : stretches) rank_runs(stretch);
  return stretches;
}

}  // namespace gridswarm::search
