#include "gridswarm/solve.hpp"

#include "host/case/objective.hpp"
#include "host/grid/marginal_prices.hpp"
#include "host/search/run_searches.hpp"
#include "host/search/starvation.hpp"
#include "host/search/time_fit.hpp"
#include "host/text/message.hpp"

namespace gridswarm {
namespace {

void warn_of_starvation(const Problem& problem, const Settings& given, const Settings& resolved,
                        const NoticeHandler& on_notice) {
  const auto starved = on_notice ? search::find_starvation(problem, resolved, given.evaluations) : std::nullopt;
  if (!starved) return;
  on_notice(text::compose("{} is starved: {}; for the same evaluations, try {}", resolved.algorithm, starved->cause(),
                          starved->cure()));
}

/// Returns whether the time limit has changed the settings.
bool shorten(search::PreparedSearch& prepared, const Settings& given, const Execution& execution,
             const limits::Budget& budget) {
  Settings& settings = prepared.resolved.settings;
  const bool anneals =
      prepared.resolved.algorithm->description.domain == kernels::Domain::kDay && !settings.own_algorithm;
  if (!anneals || !execution.time_limit) return false;
  if (prepared.problem.work) settings.parameters["work"] = *prepared.problem.work;
  const bool is_fitted = !given.iterations && !given.evaluations &&
                         search::fit_to_time(prepared, execution, budget.time_limit - budget.seconds());
  return is_fitted || prepared.problem.work.has_value();
}

Message how_to_repeat(const Settings& settings) {
  return text::compose(
      "auto has fitted its work to the time limit; to repeat this result without one, give {} {} {}={}",
      text::setting("runs", std::to_string(settings.runs)),
      text::setting("iterations", std::to_string(*settings.iterations)), text::parameter("work"),
      settings.parameters.at("work"));
}

/// `advise` is told what the user could do differently.
Result search_within(const Problem& problem, const Settings& settings, Execution execution,
                     const limits::Budget& budget, const NoticeHandler& advise) try {
  auto prepared = search::PreparedSearch::of(problem, settings, budget);
  warn_of_starvation(problem, settings, prepared.resolved.settings, advise);
  const bool was_cut_short = budget.is_cut_short();
  const bool is_shortened = !was_cut_short && shorten(prepared, settings, execution, budget);
  const double set_up = budget.seconds();
  if (execution.time_limit)
    execution.time_limit = std::max(budget.time_limit - set_up,
                                    prepared.problem.is_solved && !was_cut_short ? limits::kSecondsOfGrace : 1e-9);
  Result result = search::run_search(prepared.resolved, prepared.problem, execution);
  result.seconds += set_up;
  if (is_shortened && result.ending == Ending::kFinished && advise) advise(how_to_repeat(result.settings));
  if (is_shortened || was_cut_short) result.ending = std::max(result.ending, search::ending_of(budget));
  return result;
} catch (const limits::OutOfTime&) {
  return {.settings = resolve(problem, settings),
          .backend = "cpu",
          .ending = search::ending_of(budget),
          .seconds = budget.seconds()};
}

}  // namespace

Result search::solve_without_prices(const Problem& problem, const Settings& settings, const Execution& execution) {
  return search_within(problem, settings, execution, budget_of(execution), {});
}

Result solve(const Problem& problem, const Settings& settings, const Execution& execution) {
  search::check_execution(execution);
  const limits::Budget budget = search::budget_of(execution);
  Result result = search_within(problem, settings, execution, budget, execution.on_notice);
  const auto* system = std::get_if<Case>(&problem);
  if (system != nullptr && result.best && cases::minimises_cost(result.settings)) {
    result.prices = grid::marginal_prices(*system, result.runs[*result.best].solution, budget);
  }
  return result;
}

}  // namespace gridswarm
