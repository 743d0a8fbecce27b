// A proof that starts from a good dispatch. The better the start, the more of the tree is pruned at once.
#include <algorithm>

#include "gridswarm/dispatch.hpp"
#include "gridswarm/prove.hpp"
#include "gridswarm/solve.hpp"
#include "host/case/outputs.hpp"
#include "host/proof/prove.hpp"
#include "host/search/run_searches.hpp"

namespace gridswarm {
namespace {

/// Makes a small batch of runs, whose work is about the same for a case of any size. Nothing for a very large case.
std::optional<Result> search_for_start(const Case& system, const ProofSettings& proof) {
  constexpr std::int64_t kOutputsPricedPerRun = 2'000'000;
  constexpr std::int64_t kLeastEvaluations = 100;  // With fewer, a run would not get past its first generations.
  constexpr std::int64_t kMostEvaluations = 10'000;
  constexpr std::int64_t kMostOutputsToAnneal = 500;
  const auto width = static_cast<std::int64_t>(outputs_per_period(system));
  // A row of the loss matrix costs about as much as pricing one output for every 32 units.
  const std::int64_t work_per_evaluation = width * (system.loss ? 1 + width / 32 : 1);
  if (work_per_evaluation > kOutputsPricedPerRun / kLeastEvaluations) return std::nullopt;
  try {
    const Problem problem = system;
    Settings settings{.runs = 4};
    const std::int64_t population = *resolve(problem, settings).population;
    settings.evaluations = std::max(population, std::min(kOutputsPricedPerRun / work_per_evaluation, kMostEvaluations));
    if (search::domain_of(system) == kernels::Domain::kDay) {
      // The proof of a schedule finds good ones itself, but only a whole annealing finds the best of a small day.
      if (system.demand.size() == 1 || std::ssize(system.demand) * width > kMostOutputsToAnneal ||
          cases::has_grid_features(system))
        return std::nullopt;
      settings = {.runs = 4, .parameters = {{"work", 5}}};
    }
    Execution execution{.backend = Backend::kCpu, .interrupt = proof.interrupt};
    if (proof.time_limit) execution.time_limit = *proof.time_limit / 4;
    return search::solve_without_prices(problem, settings, execution);
  } catch (const InfeasibleError&) {
    return std::nullopt;  // The proof decides that, and gives its reason.
  } catch (const InputError& error) {
    if (proof.on_notice) proof.on_notice("proving without a search: " + error.message());
    return std::nullopt;
  }
}

}  // namespace

Proof search_and_prove(const Case& system, ProofSettings settings) {
  proof::validate_proof(system, settings);
  if (!settings.start.empty() || settings.time_limit == 0) return prove(system, settings);
  if (const std::optional<Result> found = search_for_start(system, settings)) {
    if (found->best) settings.start = found->runs[*found->best].solution;
    if (settings.time_limit) settings.time_limit = std::max(0.0, *settings.time_limit - found->seconds);
  }
  return prove(system, settings);
}

}  // namespace gridswarm
