#include <gmock/gmock.h>

#include "gridswarm/check.hpp"
#include "gridswarm/error.hpp"
#include "gridswarm/solve.hpp"
#include "host/case/plain.hpp"
#include "tests/support/random_case.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::HasSubstr;

constexpr Constraints kEveryRepair[] = {Constraints::kProportional, Constraints::kSlack, Constraints::kCorner};

/// Runs with no generations report the best of a few repaired random points, so a weak repair cannot hide.
void expect_always_feasible(const Case& system) {
  for (const Constraints constraints : kEveryRepair) {
    for (const auto& [algorithm, iterations] : {std::pair{"de", 0}, {"de", 30}, {"auto", 5}}) {
      const Settings settings{
          .algorithm = algorithm, .runs = 6, .population = 4, .iterations = iterations, .constraints = constraints};
      for (const gridswarm::Run& run : solve(system, settings, {.backend = Backend::kCpu, .threads = 1}).runs) {
        const Assessment assessment = check(system, run.solution);
        ASSERT_TRUE(assessment.feasible) << algorithm << ": " << assessment.violations[0].message;
        ASSERT_TRUE(run.feasible);
      }
    }
  }
}

std::string cause_of_refusal(const Case& system) {
  try {
    solve(system, {.runs = 1, .iterations = 1}, {.backend = Backend::kCpu});
  } catch (const InfeasibleError& error) {
    return error.what();
  }
  return "it was solved";
}

Case with_demand(Case system, double demand) {
  system.demand = {demand};
  return system;
}

Case case_of(double demand, std::vector<Unit> units) { return {.demand = {demand}, .units = std::move(units)}; }

Unit unit_between(double p_min, double p_max, std::vector<Zone> zones = {}) {
  return {.p_min = p_min, .p_max = p_max, .cost = {10, 8, 0.01, 0, 50, 0.09}, .zones = std::move(zones)};
}

/// What the units deliver when all are at one end of their allowed outputs.
double delivered_at_end(const Case& system, bool high) {
  std::vector<double> outputs;
  double total = 0;
  for (const Unit& unit : system.units) {
    const std::vector<cases::Interval> allowed = cases::outside_zones(unit, cases::first_period_window(unit));
    total += outputs.emplace_back(high ? allowed.back().high : allowed.front().low);
  }
  return total - cases::transmission_loss(system, outputs);
}

TEST(Repair, MakesRandomCasesFeasible) {
  Random random(5);
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    expect_always_feasible(random_case(seed, random.integer(1, 12), random.integer(0, kEveryFeature)));
  }
}

TEST(Repair, ReachesBothEndsOfTheFeasibleRange) {
  for (const char* name : {"eld3", "eld6", "eld10-fuels", "eld15", "eld40", "eld140", "eed6"}) {
    SCOPED_TRACE(name);
    const Case system = builtin_case(name);
    const double least = delivered_at_end(system, false);
    const double most = delivered_at_end(system, true);
    for (const double demand : {least, least + 0.001, most - 0.001, most})
      expect_always_feasible(with_demand(system, demand));
    EXPECT_THAT(cause_of_refusal(with_demand(system, least - 0.001)), HasSubstr("no less than"));
    EXPECT_THAT(cause_of_refusal(with_demand(system, most + 0.001)), HasSubstr("at most"));
  }
}

TEST(Repair, HandlesOddUnits) {
  expect_always_feasible(case_of(42, {unit_between(10, 100)}));
  expect_always_feasible(case_of(70, {unit_between(30, 30), unit_between(40, 40)}));
  expect_always_feasible(case_of(75, {unit_between(30, 30), unit_between(0, 0), unit_between(10, 100)}));
  expect_always_feasible(case_of(-20, {unit_between(-100, 50), unit_between(-30, -10)}));
  expect_always_feasible(case_of(333, std::vector(9, unit_between(10, 100, {{30, 60}}))));
}

TEST(Repair, FindsTheOneCombinationOfZoneEdgesThatWorks) {
  std::vector<Unit> units;
  for (const double size : {1, 2, 4, 8, 16, 32, 64, 128}) units.push_back(unit_between(0, size, {{0, size}}));
  expect_always_feasible(case_of(173, units));
  EXPECT_THAT(cause_of_refusal(case_of(173.5, units)), HasSubstr("between 173 and 174 MW"));
}

TEST(Repair, CopesWithLossesSoHeavyThatMoreOutputDeliversLess) {
  Case system = case_of(49.9, {unit_between(0, 100), unit_between(0, 100)});
  system.loss = Loss{.b = {{0.01, 0}, {0, 0.01}}};
  expect_always_feasible(system);
  EXPECT_THAT(cause_of_refusal(with_demand(system, 50.1)),
              HasSubstr("after losses: the units can deliver at most 50 MW"));
}

TEST(Repair, BalancesAVeryLargeSystem) { expect_always_feasible(random_case(1, 5000, kValves | kZones)); }

TEST(Repair, KeepsACapJustAboveTheLeastEmission) {
  // The least emissions are 0.194179 and 3932.243, by SLSQP.
  for (const auto& [name, below, above] : {std::tuple{"eed6", 0.194178, 0.194180}, {"eed10", 3932.242, 3932.244}}) {
    Case system = builtin_case(name);
    system.emission_max = above;
    expect_always_feasible(system);
    system.emission_max = below;
    EXPECT_THAT(cause_of_refusal(system), HasSubstr("emission_max"));
  }
}

TEST(Repair, KeepsACapOnConcaveEmission) {
  Case system = case_of(100, {unit_between(0, 70), unit_between(0, 70)});
  for (Unit& unit : system.units) unit.emission = Emission{0, 2, -0.01};
  system.emission_max = 143;  // 150 at equal outputs, 142 at 70 and 30.
  expect_always_feasible(system);
  system.emission_max = 141;
  EXPECT_THAT(cause_of_refusal(system), HasSubstr("emission_max"));
}

TEST(Refusal, NamesItsCause) {
  Case system = case_of(0, {unit_between(10, 100, {{20, 90}}), unit_between(10, 30)});
  EXPECT_THAT(cause_of_refusal(with_demand(system, 131)), HasSubstr("above the total capacity"));
  EXPECT_THAT(cause_of_refusal(with_demand(system, 19)), HasSubstr("below the total minimum"));
  EXPECT_THAT(cause_of_refusal(with_demand(system, 70)), HasSubstr("zones leave between 50 and 100 MW"));
  system.loss = Loss{.b = {{1e-4, 0}, {0, 1e-4}}};
  EXPECT_THAT(cause_of_refusal(with_demand(system, 70)), HasSubstr("gap"));
  EXPECT_THAT(cause_of_refusal(with_demand(system, 129.5)), HasSubstr("after losses"));
  system.units[1].p_previous = 15;
  system.units[1].ramp_up = 5;
  EXPECT_THAT(cause_of_refusal(with_demand(system, 125)), HasSubstr("ramp limits"));
  system.units[1].p_previous = 1;
  EXPECT_THAT(cause_of_refusal(with_demand(system, 110)), HasSubstr("G2 cannot reach its limits"));
  system.units[1] = unit_between(10, 30, {{5, 35}});
  EXPECT_THAT(cause_of_refusal(with_demand(system, 110)),
              HasSubstr("G2 can reach (10 to 30 MW) lies in its prohibited zones"));
  system.units[1] = unit_between(10, 30);
  system.units[1].emission = Emission{.e1 = 1, .max = 9};
  EXPECT_THAT(cause_of_refusal(with_demand(system, 110)), HasSubstr("G2 exceeds its emission cap"));
}

TEST(Penalty, MarksInfeasibleRunsAndNeverRanksThem) {
  const Case system = builtin_case("eld6");
  const Result weak =
      solve(system, {.algorithm = "de", .runs = 4, .iterations = 200, .penalty = 1}, {.backend = Backend::kCpu});
  EXPECT_FALSE(weak.best);
  EXPECT_FALSE(weak.summary);
  for (const gridswarm::Run& run : weak.runs) {
    EXPECT_FALSE(run.feasible);
    EXPECT_LT(run.objective, system.reference->cost);
    EXPECT_GE(run.objective, run.cost + std::abs(check(system, run.solution).imbalance));
  }
  const Result strong =
      solve(builtin_case("eld3-smooth"), {.algorithm = "de", .runs = 4, .penalty = 20}, {.backend = Backend::kCpu});
  ASSERT_TRUE(strong.best);
  EXPECT_NEAR(strong.summary->best, 8194.3561, 0.01);
}

}  // namespace
}  // namespace gridswarm::testing
