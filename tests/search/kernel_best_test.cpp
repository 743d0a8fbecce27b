// A result reports the plain evaluator's objective, and its curve is made to end there. So only a look inside shows
// whether the kernels' own best objective is right, and belongs to the point that they kept.
#include <gtest/gtest.h>

#include <cmath>

#include "host/search/resolved_search.hpp"
#include "host/search/run_searches.hpp"
#include "tests/support/random_case.hpp"
#include "tests/support/random_day.hpp"

namespace gridswarm::testing {
namespace {

void expect_kernel_best_is_plain(const Problem& problem, Settings settings) {
  settings.runs = 2;
  settings.population = 7;
  settings.iterations = 12;
  const search::ResolvedSearch resolved = search::resolve_search(problem, settings);
  search::SearchProblem prepared = search::prepare_problem(problem, resolved.settings, resolved.algorithm->description);
  int compared = 0;
  prepared.assess_best = [&compared, assess = prepared.assess_best](std::span<const double> point, double in_kernel,
                                                                    gridswarm::Run& run) {
    assess(point, in_kernel, run);
    EXPECT_NEAR(in_kernel, run.objective, 1e-11 * (1 + std::abs(run.objective)));
    ++compared;
  };
  search::run_search(resolved, prepared, {.backend = Backend::kCpu, .threads = 1});
  EXPECT_EQ(compared, 2);
}

TEST(KernelBest, IsThePlainObjectiveOfTheSolutionForEveryAlgorithm) {
  const std::pair<kernels::Domain, Problem> problems[] = {
      {kernels::Domain::kDispatch, builtin_case("eld13")},
      {kernels::Domain::kDispatch, random_case(3, 7, kEveryFeature)},
      {kernels::Domain::kDay, random_day(1, 4, 3, kValves | kLosses)},
      {kernels::Domain::kFunction, Function{"rastrigin", 9}}};
  for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) {
    for (const auto& [domain, problem] : problems) {
      if (!entry.description.solves(domain)) continue;
      for (const Coordinates coordinates : {Coordinates::kNative, Coordinates::kUnit}) {
        SCOPED_TRACE(entry.description.name);
        expect_kernel_best_is_plain(problem, {.algorithm = entry.description.name, .coordinates = coordinates});
      }
    }
  }
}

TEST(KernelBest, IsThePlainObjectiveUnderEveryRepairAndObjective) {
  const unsigned features = kValves | kLosses | kZones | kEmissionCap;
  for (const Case& system : {random_case(5, 6, features), random_day(2, 4, 3, features)}) {
    for (const Constraints constraints :
         {Constraints::kProportional, Constraints::kSlack, Constraints::kCorner, Constraints::kPenalty}) {
      SCOPED_TRACE(static_cast<int>(constraints));
      Settings settings{.algorithm = "de", .constraints = constraints};
      expect_kernel_best_is_plain(system, settings);
      settings.objective = Objective::kLoss;
      expect_kernel_best_is_plain(system, settings);
      settings.objective = Objective::kEmission;
      settings.weight = 0.3;
      expect_kernel_best_is_plain(system, settings);
    }
  }
}

}  // namespace
}  // namespace gridswarm::testing
