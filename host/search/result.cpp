#include "gridswarm/result.hpp"

#include <fmt/format.h>

#include <cmath>

#include "gridswarm/functions.hpp"
#include "gridswarm/names.hpp"
#include "host/grid/marginal_prices.hpp"
#include "host/proof/objective_bound.hpp"
#include "host/proof/quick_bound.hpp"
#include "host/search/run_searches.hpp"
#include "host/search/summary.hpp"
#include "host/text/message.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm {
namespace {

const char* why_stopped(Ending ending) { return ending == Ending::kInterrupted ? "interrupted" : "time limit reached"; }

Message no_feasible_run(const Settings& settings) {
  if (!settings.penalty) return "no run ended feasible";
  return text::compose("no run ended feasible; a repair ({}) always does",
                       text::setting("constraints", "proportional"));
}

bool ignores_second_objective(const Settings& settings) {
  const kernels::AlgorithmEntry* entry = kernels::find_algorithm(settings.algorithm, kernels::Domain::kDispatch);
  return entry != nullptr && entry->needs.two_objectives && !settings.against;
}

OptimalityGap gap_in_cost(const Case& system, const Run& best, const limits::Budget& deadline) {
  std::optional<Proof> proof = proof::quick_proof(system, best.solution, deadline);
  if (!proof) return {};
  OptimalityGap gap{proof->lower_bound, best.cost - proof->lower_bound};
  // A proof may use the tolerances, which saves less than this.
  const double negligible = 0.005 + 1e-8 * std::abs(best.cost);
  if (!proof->cost || *proof->cost > best.cost - negligible) return gap;
  proof->prices = grid::marginal_prices(system, proof->solution, deadline);
  gap.cheaper = std::move(proof);
  return gap;
}

}  // namespace

OptimalityGap optimality_gap(const Problem& problem, const Result& result) {
  return optimality_gap(problem, result, {});
}

OptimalityGap optimality_gap(const Problem& problem, const Result& result, const Execution& execution) {
  const Case* system = std::get_if<Case>(&problem);
  if (system == nullptr || result.ending == Ending::kInterrupted) return {};
  validate(*system);
  limits::Budget deadline = search::budget_of(execution);
  deadline.time_limit += limits::kSecondsOfGrace / 2;
  const cases::ObjectiveWeights weights = cases::objective_weights(result.settings);
  if (!result.best) return {.lower_bound = proof::objective_lower_bound(*system, weights, {}, deadline)};
  const Run& best = result.runs.at(*result.best);
  check(*system, best.solution);  // Throws if the result belongs to a case of another size.
  if (weights == cases::ObjectiveWeights()) return gap_in_cost(*system, best, deadline);
  const std::optional<double> bound = proof::objective_lower_bound(*system, weights, best.solution, deadline);
  if (!bound) return {};
  const Assessment totals{.cost = best.cost, .loss = best.loss, .emission = best.emission};
  return {.lower_bound = bound, .gap = cases::objective_of(weights, totals) - *bound};
}

std::optional<Summary> penalised_summary(const Result& result) {
  return result.settings.penalty ? search::summarise_all(result.runs) : std::nullopt;
}

std::optional<Summary> error_summary(const Function& function, const Result& result) {
  if (!result.summary || !has_known_minimum(function)) return std::nullopt;
  return search::less(*result.summary, known_minimum(function));
}

std::vector<Notice> caveats(const Result& result) {
  std::vector<Notice> notices;
  if (result.runs.empty() && result.ending != Ending::kFinished) {
    return {text::compose("{} before a first feasible schedule was found; allow more with {}",
                          why_stopped(result.ending), text::setting("time_limit"))};
  }
  if (result.ending != Ending::kFinished) {
    notices.emplace_back(fmt::format("{}: this is the best so far, from the {} of {} runs that had begun",
                                     why_stopped(result.ending), result.runs.size(), result.settings.runs));
  }
  if (!result.best) notices.emplace_back(no_feasible_run(result.settings));
  if (ignores_second_objective(result.settings)) {
    notices.emplace_back(fmt::format("{} is made for two objectives, but had only one here; front gives it both",
                                     result.settings.algorithm));
  }
  if (result.summary && std::isinf(result.summary->worst)) {
    notices.emplace_back("in some runs every value overflowed; their objective is infinite, which JSON gives as null");
  }
  return notices;
}

std::vector<Notice> caveats(const Front& front) {
  std::vector<Notice> notices;
  const std::ptrdiff_t count = std::ssize(front.points);
  if (front.method == FrontMethod::kWeightedSums && front.settings.search.algorithm != "auto") {
    notices.emplace_back(
        "on this kind of case the points come from weighted sums, which miss non-convex parts; auto, "
        "nsga2 and moead find those too");
  }
  if (front.ending != Ending::kFinished) {
    notices.emplace_back(fmt::format("{}: these are the best points so far", why_stopped(front.ending)));
  } else if (count == 1) {
    notices.emplace_back("no trade-off was found: one dispatch is the best in both cost and " +
                         name_of(front.settings.against));
  } else if (count > 1 && count < front.settings.points) {
    const char* cause = front.method == FrontMethod::kPopulation
                            ? "the other members of the last population are dominated, or repeat these"
                            : "the other searches found no new one, as happens where the front has a gap";
    notices.emplace_back(fmt::format("{} points, not {}: {}", count, front.settings.points, cause));
  }
  if (count == 0) notices.emplace_back(no_feasible_run(front.settings.search));
  return notices;
}

}  // namespace gridswarm
