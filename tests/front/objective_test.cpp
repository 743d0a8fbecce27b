#include <gtest/gtest.h>

#include <cmath>

#include "gridswarm/error.hpp"
#include "gridswarm/prove.hpp"
#include "host/dispatch/period_model.hpp"
#include "host/proof/objective_bound.hpp"
#include "kernels/dispatch/system.hpp"
#include "tests/search/every_backend.hpp"
#include "tests/support/random_case.hpp"

namespace gridswarm::testing {
namespace {

const std::vector<Settings> kAims = {{.objective = Objective::kEmission},
                                     {.objective = Objective::kLoss},
                                     {.objective = Objective::kEmission, .weight = 0.7, .price_factor = 3},
                                     {.objective = Objective::kLoss, .weight = 0.2, .price_factor = 40}};

double aimed_at(const Settings& aim, const Run& run) {
  const double other = aim.objective == Objective::kEmission ? run.emission : run.loss;
  return aim.weight ? *aim.weight * run.cost + (1 - *aim.weight) * *aim.price_factor * other : other;
}

TEST(Objective, TheCurvesOfABalancedDispatchAddUpToIt) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Case system = random_case(seed, 9, seed % 2 == 0 ? kEveryFeature : kValves | kLosses | kUnitCaps);
    for (Settings aim : kAims) {
      aim.algorithm = "de";
      aim.runs = 2;
      aim.iterations = 0;
      const std::vector<double> table = dispatch::build_model(system, cases::objective_weights(aim)).pack();
      const kernels::portable::System priced(table.data());
      for (const gridswarm::Run& run : solve(system, aim, {.backend = Backend::kCpu}).runs) {
        const std::vector<double> point = dispatch::to_point(system, run.solution);
        double sum = 0;
        for (int i = 0; i < priced.count; ++i) sum += priced.unit_cost(i, point[i]);
        EXPECT_NEAR(sum, aimed_at(aim, run), 1e-7);
        EXPECT_DOUBLE_EQ(run.objective, aimed_at(aim, run));
      }
    }
  }
}

TEST(Objective, AutoEndsAtTheBoundAndNeverBelowIt) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Case system = random_case(seed, 6, kEveryFeature);
    const bool concave = seed % 4 == 3;
    if (concave) system.units[0].emission->exp_amplitude *= -1;
    for (Settings aim : kAims) {
      aim.runs = 2;
      aim.iterations = 150;
      const Result result = solve(system, aim, {.backend = Backend::kCpu});
      const gridswarm::Run& best = result.runs.at(result.best.value());
      const double bound = proof::objective_lower_bound(system, cases::objective_weights(aim), best.solution).value();
      EXPECT_GE(best.objective, bound) << seed;
      EXPECT_GE(best.objective, proof::objective_lower_bound(system, cases::objective_weights(aim), {}).value())
          << seed;
      if (!concave) {
        EXPECT_LT(best.objective - bound, 1e-5 * std::abs(bound)) << seed;
      }
    }
  }
}

TEST(Objective, UnderAPenaltyTheKernelCountsTheLossAndNotTheShortfall) {
  // At this price a search that took generation less demand for the loss would generate as little as it could.
  const Case system = builtin_case("eed6");
  const Settings settings{.algorithm = "de", .runs = 1, .penalty = 0.5, .objective = Objective::kLoss};
  EXPECT_LT(std::abs(check(system, solve(system, settings).runs[0].solution).imbalance), 1e-3);
}

TEST(Objective, ThePriceFactorIsTheRatioOfTheUnitThatReachesThePeak) {
  Case system;
  system.units = {{.p_max = 100, .cost = {.c1 = 8}, .emission = Emission{.e1 = 1}},
                  {.p_max = 50, .cost = {.c1 = 6}, .emission = Emission{.e1 = 3}},
                  {.p_max = 500, .cost = {.c1 = 1}},
                  {.p_max = 80, .cost = {.c1 = 10}, .emission = Emission{.e1 = 2}}};
  for (const auto& [demand, factor] : {std::pair{50, 2}, {51, 5}, {130, 5}, {131, 8}, {700, 8}}) {
    system.demand = {static_cast<double>(demand)};
    EXPECT_EQ(resolve(system, {.weight = 0.5}).price_factor, factor) << demand;
  }
  system.loss = Loss{.b = std::vector(4, std::vector<double>(4))};
  system.demand = {520};
  EXPECT_EQ(resolve(system, {.objective = Objective::kLoss, .weight = 0.5}).price_factor, 6);
  for (Unit& unit : system.units) unit.cost = {};
  EXPECT_THROW(resolve(system, {.weight = 0.5}), InputError);
}

TEST(SameBits, ForEachObjective) {
  for (Settings settings : kAims) {
    settings.runs = 2;
    settings.population = 10;
    settings.iterations = 4;
    expect_same_bits_everywhere(random_case(3, 5, kEveryFeature), settings);
    expect_same_bits_everywhere(builtin_case("eed10"), settings);
    settings.algorithm = "de";
    for (const Constraints constraints : {Constraints::kCorner, Constraints::kPenalty}) {
      settings.constraints = constraints;
      expect_same_bits_everywhere(builtin_case("eed10"), settings);
    }
  }
}

}  // namespace
}  // namespace gridswarm::testing
