#include "gridswarm/tune.hpp"

#include <algorithm>
#include <set>

#include "host/limits/limits.hpp"
#include "host/search/resolved_search.hpp"
#include "host/study/folder.hpp"
#include "host/text/files.hpp"
#include "host/text/message.hpp"
#include "host/text/spelling.hpp"
#include "host/tune/ranges.hpp"
#include "host/tune/trials.hpp"
#include "host/tune/tuned_plan.hpp"

namespace gridswarm::tuning {
namespace {

constexpr std::int64_t kUsualBudget = 1000;
constexpr std::int64_t kBudgetForEachProblem = 200;

/// One algorithm in one part of the plan.
struct Entrant {
  std::vector<std::size_t> cells;
  Space space;
};

void check_plan_file(const Study& study, const std::string& out) {
  const ProblemOptions& options = study.problem_options;
  std::vector<std::string> inputs = {study.plan, options.demand_file, options.loss_file, options.fuel_prices};
  inputs.insert(inputs.end(), study.problems.begin(), study.problems.end());
  inputs.insert(inputs.end(), study.algorithms.begin(), study.algorithms.end());
  for (const std::string& input : inputs) {
    if (!text::would_overwrite(out, input)) continue;
    throw InputError(text::compose("{} would overwrite the input {}; give another name", text::setting("out"), input));
  }
  text::require_writable(out);
}

/// With a fixed number of generations, a larger population would win by having more evaluations.
void require_equal_budgets(const study::Design& design) {
  std::map<std::size_t, std::int64_t> budgets;
  for (const study::Cell& cell : design.cells) {
    if (cell.budget && budgets.emplace(cell.subject, *cell.budget).first->second == *cell.budget) continue;
    throw InputError(text::compose(
        "tuning needs the same evaluations in every run on a problem, but {} on {} has {}; give {}{}", cell.algorithm,
        design.subjects[cell.subject].label, cell.budget ? "another budget" : "a number of generations",
        text::setting("evaluations"), cell.budget ? "" : " instead"));
  }
}

/// In an order that depends only on the seed, so that a race does not begin with a suite's easiest problems.
void shuffle_cells(std::vector<std::size_t>& cells, std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  for (std::size_t k = cells.size(); k > 1; --k) std::swap(cells[k - 1], cells[engine() % k]);
}

std::vector<Entrant> entrants_of(const study::Design& design, const TuningRanges& ranges) {
  std::vector<Entrant> entrants;
  std::map<std::pair<std::string, std::string>, std::size_t> places;
  std::set<std::string> names = {"population"};
  for (std::size_t k = 0; k < design.cells.size(); ++k) {
    const study::Cell& cell = design.cells[k];
    const auto [place, is_new] = places.emplace(std::pair(cell.part, cell.algorithm), entrants.size());
    if (is_new) entrants.emplace_back();
    entrants[place->second].cells.push_back(k);
    for (const auto& parameter : cell.settings.parameters) names.insert(parameter.first);
  }
  for (const auto& [name, ends] : ranges) {
    if (names.contains(name)) continue;
    throw InputError(text::compose("{}: no algorithm of the study has a parameter '{}'{}", text::setting("ranges"),
                                   name, text::did_you_mean(name, {names.begin(), names.end()})));
  }
  for (Entrant& entrant : entrants) {
    entrant.space = space_of(design, entrant.cells, ranges);
    shuffle_cells(entrant.cells, design.cells[entrant.cells.front()].settings.seed);
  }
  return entrants;
}

std::int64_t budget_for(const std::vector<Entrant>& entrants, std::optional<std::int64_t> given) {
  std::int64_t problems = 0;
  for (const Entrant& entrant : entrants) problems = std::max(problems, std::ssize(entrant.cells));
  if (!given) return std::max(kUsualBudget, kBudgetForEachProblem * problems);
  search::require_between(text::setting("budget"), *given, least_budget(problems), limits::kRuns);
  return *given;
}

/// `on_runs` is told how many runs have been made so far.
TunedAlgorithm tune_entrant(const study::Design& design, const Entrant& entrant, std::int64_t budget, TrialRuns& trials,
                            const std::function<void(std::int64_t)>& on_runs) {
  const study::Cell& cell = design.cells[entrant.cells.front()];
  const std::int64_t evaluations_before = trials.evaluations();
  std::int64_t runs = 0;
  const auto scorer = [&](const std::vector<ScoreRequest>& requests) {
    std::vector<std::vector<double>> scores = trials.score(entrant.cells, requests);
    for (const std::vector<double>& some : scores) runs += std::ssize(some);
    on_runs(runs);
    return scores;
  };
  const RaceOutcome outcome =
      iterated_race(entrant.space, std::ssize(entrant.cells), budget, tuning_seed(cell.settings.seed), scorer);
  TuningRanges ranges;
  for (const TunedSetting& setting : entrant.space) ranges[setting.name] = {setting.low, setting.high};
  return {cell.algorithm,     cell.part, ranges,       outcome.winner,
          outcome.candidates, budget,    outcome.runs, trials.evaluations() - evaluations_before};
}

/// An algorithm that is left as it is would otherwise meet tuned rivals unnoticed.
void warn_of_untuned(const study::Design& design, const Entrant& entrant, const NoticeHandler& notify) {
  const study::Cell& cell = design.cells[entrant.cells.front()];
  if (!notify) return;
  if (entrant.space.empty()) {
    notify(text::compose("{} has nothing to tune, and keeps its settings; {} names what to tune", cell.algorithm,
                         text::setting("ranges")));
    return;
  }
  if (!cell.settings.own_algorithm) return;
  for (const auto& [name, value] : cell.settings.parameters) {
    if (cell.asked.parameters.contains(name) || std::ranges::count(entrant.space, name, &TunedSetting::name) > 0)
      continue;
    notify(text::compose("the parameter {} of {} is not tuned; {} says between which values to try it", name,
                         cell.algorithm, text::setting("ranges")));
  }
}

}  // namespace
}  // namespace gridswarm::tuning

namespace gridswarm {

Tuning tune(const Study& study, const TuneSettings& settings, const Execution& execution) {
  if (execution.time_limit) {
    throw InputError(
        text::compose("{} would give the algorithms unequal shares of the tuning; give a smaller {} instead",
                      text::setting("time_limit"), text::setting("budget")));
  }
  if (!settings.out.empty()) tuning::check_plan_file(study, settings.out);
  const study::Design design = study::design_of(study, {.interrupt = execution.interrupt});
  tuning::require_equal_budgets(design);
  const std::vector<tuning::Entrant> entrants = tuning::entrants_of(design, settings.ranges);
  const std::int64_t budget = tuning::budget_for(entrants, settings.budget);
  const std::int64_t all_runs = budget * std::ssize(entrants);
  for (const tuning::Entrant& entrant : entrants) tuning::warn_of_untuned(design, entrant, execution.on_notice);

  tuning::TrialRuns trials(design, execution, all_runs);
  Tuning result;
  const auto on_runs = [&](std::int64_t runs) {
    const auto done = static_cast<double>(budget * std::ssize(result.algorithms) + runs);
    if (execution.on_progress) execution.on_progress(done / static_cast<double>(all_runs));
  };
  try {
    for (const tuning::Entrant& entrant : entrants) {
      result.algorithms.push_back(tuning::tune_entrant(design, entrant, budget, trials, on_runs));
    }
  } catch (const tuning::TuningInterrupted&) {
    result.ending = Ending::kInterrupted;
    return result;
  }
  result.plan_json = tuning::tuned_plan(design, result.algorithms);
  if (!settings.out.empty()) text::write_file_atomically(settings.out, result.plan_json);
  return result;
}

}  // namespace gridswarm
