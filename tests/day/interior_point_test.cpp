// Days so small that their optimality conditions can be solved by hand.
#include "host/day/interior_point.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "host/day/newton_system.hpp"

namespace gridswarm::day {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

auto near(const std::vector<double>& expected, double tolerance = 1e-4) {
  return Pointwise(DoubleNear(tolerance), expected);
}

Case two_units(std::vector<double> demand) {
  return {.demand = std::move(demand),
          .units = {{.p_max = 400, .cost = {0, 10, 0.01}}, {.p_max = 400, .cost = {0, 12, 0.02}}}};
}

RelaxedSchedule relax(const Case& system, RelaxationGoal goal) {
  const limits::Budget unlimited;
  const DayModel day = build_day(system, {}, unlimited);
  return solve_relaxed(day, horizon_of(day, 0, system.demand.size(), {}), goal);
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
  EXPECT_FALSE(relax(system, RelaxationGoal::kFeasible).feasible());
  EXPECT_NEAR(relax(system, RelaxationGoal::kLastShort).last_surplus, -50, 1e-4);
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
