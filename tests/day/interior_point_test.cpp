// Days so small that their optimality conditions can be solved by hand.
#include "host/day/interior_point.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "host/day/newton_system.hpp"
#include "host/day/smooth_cost.hpp"

namespace gridswarm::day {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

auto near(const std::vector<double>& expected, double tolerance = 1e-4) {
  return Pointwise(DoubleNear(tolerance), expected);
}

/// Incremental costs of 10 + 0.02 P and 12 + 0.04 P. They are equal at P1 = (2 D + 100) / 3.
Case two_units(std::vector<double> demand) {
  return {.demand = std::move(demand),
          .units = {{.p_max = 400, .cost = {0, 10, 0.01}}, {.p_max = 400, .cost = {0, 12, 0.02}}}};
}

RelaxedSchedule relax(const Case& system, RelaxationGoal goal) {
  const DayModel day = build_day(system, {});
  return solve_relaxed(day, horizon_of(day, 0, system.demand.size(), {}), goal);
}

TEST(InteriorPoint, FindsEqualIncrementalCostsWhereNoBoundHolds) {
  const RelaxedSchedule found = relax(two_units({250, 400}), RelaxationGoal::kCheapest);
  EXPECT_TRUE(found.feasible());
  EXPECT_THAT(found.outputs, near({200, 50, 300, 100}));
  EXPECT_NEAR(found.smooth_cost, (2000 + 400) + (600 + 50) + (3000 + 900) + (1200 + 200), 1e-4);
}

TEST(InteriorPoint, StopsAUnitAtItsLimit) {
  EXPECT_THAT(relax(two_units({70, 700}), RelaxationGoal::kCheapest).outputs, near({70, 0, 400, 300}));
}

TEST(InteriorPoint, SharesABindingRampBetweenItsTwoPeriods) {
  // The cost has the same curvature in both, so each gives half of the 40 MW by which the free rise is too steep.
  Case system = two_units({250, 400});
  system.units[0].ramp_up = 60;
  EXPECT_THAT(relax(system, RelaxationGoal::kCheapest).outputs, near({220, 30, 280, 120}));
}

TEST(InteriorPoint, WeighsIncrementalCostsByPenaltyFactors) {
  // With a loss of 0.0005 P1^2, unit 1 at 200 MW delivers 180 MW, at 14 / 0.8 = 17.5 for one more. Unit 2 then gives
  // 137.5.
  Case system = two_units({317.5, 317.5});
  system.loss = Loss{.b = {{0.0005, 0}, {0, 0}}};
  EXPECT_THAT(relax(system, RelaxationGoal::kCheapest).outputs, near({200, 137.5, 200, 137.5}, 1e-2));
}

TEST(InteriorPoint, PricesAnEmissionCapOnlyWhereItBinds) {
  // Unit 1 emits 2 for each MW. Held to 250 MW it costs 15, and unit 2 at 150 MW costs 18: 1.5 for a unit of emission.
  Case system = two_units({250, 400});
  system.units[0].emission = Emission{.e1 = 2};
  system.emission_max = 500;
  const RelaxedSchedule found = relax(system, RelaxationGoal::kCheapest);
  EXPECT_THAT(found.outputs, near({200, 50, 250, 150}));
  EXPECT_THAT(found.emission_prices, near({0, 1.5}));
}

TEST(InteriorPoint, FindsTheOnlyFeasibleScheduleOfUnitsThatCannotMove) {
  Case system = two_units({400, 440});
  system.units[0].ramp_up = system.units[0].ramp_down = 0;
  system.units[1].p_max = 40;
  const RelaxedSchedule found = relax(system, RelaxationGoal::kFeasible);
  EXPECT_TRUE(found.feasible());
  EXPECT_THAT(found.outputs, near({400, 0, 400, 40}, 1e-6));
}

TEST(InteriorPoint, MeasuresWhatTheRampsCannotReach) {
  Case system = two_units({200, 400});
  system.units[0].ramp_up = 60;
  system.units[1].ramp_up = 90;
  EXPECT_FALSE(relax(system, RelaxationGoal::kFeasible).nearly_feasible());
  EXPECT_NEAR(relax(system, RelaxationGoal::kLastShort).last_surplus, -50, 1e-4);
}

TEST(SmoothCost, ReplacesSeveralFuelsByAParabola) {
  // Through the costs 0, 100 and 400 at 0, 10 and 20 MW, that is P^2.
  const Case system{.demand = {5}, .units = {{.p_max = 20, .fuels = {{0, 10, {0, 10}}, {10, 20, {-200, 30}}}}}};
  const dispatch::PeriodModel model = dispatch::build_model(system);
  EXPECT_DOUBLE_EQ(smooth_derivatives(model, 0, 7).slope, 14);
  EXPECT_DOUBLE_EQ(smooth_derivatives(model, 0, 7).curvature, 2);
  EXPECT_DOUBLE_EQ(smooth_cost_above_minimum(model, 0, 7), 49);
}

TEST(TridiagonalMatrix, SolvesAndInverts) {
  // The matrix is [2 -1 0; -1 3 -1; 0 -1 2], and its inverse is [5 2 1; 2 4 2; 1 2 5] / 8.
  const TridiagonalMatrix matrix(std::vector<double>{1, 1, 1}, std::vector<double>{0, 1, 1});
  std::vector<double> values = {0, 2, 4};
  matrix.solve(values);
  EXPECT_THAT(values, near({1, 2, 3}, 1e-15));
  matrix.inverse_row(2, values);
  EXPECT_THAT(values, near({0.125, 0.25, 0.625}, 1e-15));
}

TEST(TridiagonalMatrix, StaysAccurateWhenACouplingSwampsTheDiagonal) {
  // The two unknowns act as one, whose diagonal is 4e-10. The textbook elimination would subtract that away.
  const TridiagonalMatrix matrix(std::vector<double>{1e-10, 3e-10}, std::vector<double>{0, 1e20});
  std::vector<double> values = {6e-10, 2e-10};
  matrix.solve(values);
  EXPECT_THAT(values, near({2, 2}, 1e-14));
}

TEST(SolveSymmetric, ReadsOnlyTheLowerTriangle) {
  const double unread = std::nan("");
  std::vector<double> matrix = {4, unread, unread, 2, 10, unread, -2, 2, 6};
  std::vector<double> values = {2, 28, 20};
  solve_symmetric(matrix, values);
  EXPECT_THAT(values, near({1, 2, 3}, 1e-14));
}

TEST(SolveSymmetric, TakesNoStepInASingularDirection) {
  std::vector<double> matrix = {4, 0, 2, 1};
  std::vector<double> values = {8, 4};
  solve_symmetric(matrix, values);
  EXPECT_THAT(values, near({2, 0}, 1e-15));
}

}  // namespace
}  // namespace gridswarm::day
