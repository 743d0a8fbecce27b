#include "host/tune/trials.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>

#include "host/search/cpu_time.hpp"
#include "host/search/on_cpu.hpp"
#include "host/tune/ranges.hpp"

namespace gridswarm::tuning {
namespace {

/// To about 12 digits, so that runs that reach one optimum tie.
double without_rounding_error(double value) {
  constexpr int kBits = 40;
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return std::ldexp(std::round(std::ldexp(fraction, kBits)), exponent - kBits);
}

}  // namespace

TrialRuns::TrialRuns(const study::Design& design, const Execution& execution, std::int64_t runs) : design_(design) {
  placement_ = search::choose_placement(execution, [&](const search::Placement& cpu) {
    const Settings& sample = design.cells.front().settings;
    const Problem& problem = design.subjects[design.cells.front().subject].problem;
    const double seconds = search::needs_cpu(sample, problem) ? 0 : search::seconds_on_cpu(problem, sample, cpu);
    return seconds * static_cast<double>(runs) / static_cast<double>(sample.runs);
  });
  execution_ = search::settled_on(placement_, execution);
  execution_.curve_points = 0;
  execution_.on_progress = nullptr;
  execution_.on_generation = nullptr;
}

std::vector<std::vector<double>> TrialRuns::score(const std::vector<std::size_t>& cells,
                                                  const std::vector<ScoreRequest>& requests) {
  const std::int64_t count = std::ssize(cells);
  std::vector<search::PreparedSearch> searches;
  for (const ScoreRequest& request : requests) {
    for (std::int64_t instance = request.first; instance < std::min(request.end, request.first + count); ++instance) {
      const study::Cell& cell = design_.cells[cells[instance % count]];
      Settings settings = with_choice(cell.asked, request.choice);
      settings.seed = tuning_seed(settings.seed);
      settings.first_run = instance / count;
      settings.runs = (request.end - instance + count - 1) / count;
      try {
        searches.push_back(search::PreparedSearch::of(design_.subjects[cell.subject].problem, settings,
                                                      search::budget_of(execution_)));
      } catch (const limits::OutOfTime&) {
        throw TuningInterrupted();
      }
    }
  }
  const std::vector<Result> results = run_all(searches);
  if (execution_.interrupt != nullptr && *execution_.interrupt) throw TuningInterrupted();
  for (const Result& result : results) evaluations_ += result.evaluations;

  std::vector<std::vector<double>> scores;
  auto own_results = results.begin();
  for (const ScoreRequest& request : requests) {
    std::vector<double>& own = scores.emplace_back();
    for (std::int64_t k = 0; k < request.end - request.first; ++k) {
      const study::Cell& cell = design_.cells[cells[(request.first + k) % count]];
      own.push_back(without_rounding_error(score_of(cell, own_results[k % count].runs.at(k / count))));
    }
    own_results += std::min(count, request.end - request.first);
  }
  return scores;
}

std::vector<Result> TrialRuns::run_all(const std::vector<search::PreparedSearch>& searches) const {
  const auto calls_own_code = [](const search::PreparedSearch& one) {
    return search::needs_cpu(one.resolved.settings, one.problem.own);
  };
  if (std::ranges::any_of(searches, calls_own_code)) return run_on_cpu(searches, 1);
  if (!placement_.devices.empty()) return search::run_searches(searches, execution_);
  // A search has only a few runs, so the cores are kept busy by making several searches at once.
  return run_on_cpu(searches, std::min(placement_.threads, static_cast<int>(searches.size())));
}

std::vector<Result> TrialRuns::run_on_cpu(const std::vector<search::PreparedSearch>& searches, int at_once) const {
  const Execution each = {.backend = Backend::kCpu,
                          .threads = placement_.threads / at_once,
                          .cpu_target = execution_.cpu_target,
                          .interrupt = execution_.interrupt};
  std::vector<Result> results(searches.size());
  std::atomic<std::size_t> next = 0;
  kernels::Supervisor supervisor;
  supervisor.interrupt = execution_.interrupt;
  supervisor.run(at_once, [&](int /*worker*/) {
    for (std::size_t k = next++; k < searches.size() && !supervisor.stopping(); k = next++) {
      results[k] = search::run_search(searches[k].resolved, searches[k].problem, each);
    }
  });
  return results;
}

/// As a report would rank the run.
double TrialRuns::score_of(const study::Cell& cell, const Run& run) {
  const study::Subject& subject = design_.subjects[cell.subject];
  if (const std::optional<Objective> against = cell.settings.against) {
    if (!reference_fronts_.contains(cell.subject)) {
      const auto found =
          study::find_reference_front(std::get<Case>(subject.problem), subject.label, *against, execution_);
      if (!found) throw TuningInterrupted();
      reference_fronts_[cell.subject] = *found;
    }
    return -reference_fronts_[cell.subject].quality_of(study::objective_pairs(run.front, *against)).hypervolume;
  }
  const bool counts = run.feasible || cell.settings.constraints == Constraints::kPenalty;
  if (!counts || std::isnan(run.objective)) return std::numeric_limits<double>::infinity();
  constexpr double kSolvedError = 1e-8;  // As in the CEC competitions.
  return subject.minimum ? std::max(run.objective - *subject.minimum, kSolvedError) : run.objective;
}

}  // namespace gridswarm::tuning
