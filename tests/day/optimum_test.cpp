#include <gtest/gtest.h>

#include "gridswarm/prove.hpp"
#include "gridswarm/solve.hpp"
#include "tests/support/random_day.hpp"

namespace gridswarm::testing {
namespace {

double best_cost(const Case& system, const Settings& settings) {
  return solve(system, settings, {.backend = Backend::kCpu}).summary.value().best;
}

/// We know of no published cost for these data. These two come from another search of our own, by annealing
/// and linear programming, and are rounded to the cent.
TEST(DayOptimum, AutoIsAsCheapAsTheBestKnownSchedules) {
  EXPECT_LT(best_cost(builtin_case("ded5"), {.runs = 2}), 42984.485);
  EXPECT_LT(best_cost(builtin_case("ded10"), {.runs = 2}), 1016139.195);
}

TEST(DayOptimum, AutoMeetsTheProvenBoundOnConvexDays) {
  for (const unsigned features : {0U, unsigned{kRamps | kWind}, unsigned{kLosses}, unsigned{kEmissionCap}}) {
    SCOPED_TRACE(features);
    const Case system = random_day(features, 5, 8, features);
    const double bound = prove(system, {.step_limit = 20'000'000}).lower_bound;
    const double cost = best_cost(system, {.runs = 1, .iterations = 100});
    EXPECT_GE(cost, bound - 1e-4);
    EXPECT_LT(cost, bound + 0.002);
  }
}

TEST(DayOptimum, AutoChoosesTheSidesOfZonesThatAreWiderThanARamp) {
  // SCIP's optimum of this day as a mixed-integer quadratic program. The wrong sides cost 1% more.
  EXPECT_NEAR(best_cost(random_day(601, 6, 24, kZones, Pace::kSteep), {.runs = 2}), 486153.959, 0.01);
}

TEST(DayOptimum, WithoutRampsEachPeriodReachesItsOwnOptimum) {
  Case system = builtin_case("eld3");
  system.demand = {850, 500, 1100, 640};
  double separately = 0;
  for (const double demand : system.demand) {
    Case period = system;
    period.demand = {demand};
    separately += prove(period).cost.value();
  }
  EXPECT_NEAR(best_cost(system, {.runs = 2}), separately, 0.01);
}

}  // namespace
}  // namespace gridswarm::testing
