#include "gridswarm/prove.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "gridswarm/check.hpp"
#include "gridswarm/error.hpp"
#include "host/proof/quick_bound.hpp"
#include "tests/support/random_case.hpp"

namespace gridswarm {
namespace {

using ::testing::HasSubstr;

Case copies_of(const std::string& name, int copies) {
  Case system = builtin_case(name);
  const std::vector<Unit> units = system.units;
  for (int k = 1; k < copies; ++k) system.units.insert(system.units.end(), units.begin(), units.end());
  system.demand[0] *= copies;
  return system;
}

/// `optimum` is known to four decimals.
Proof expect_closed_at(const Case& system, double optimum) {
  Proof proof = prove(system);
  EXPECT_EQ(proof.status, ProofStatus::kOptimal) << proof.reason;
  EXPECT_LE(proof.lower_bound, optimum + 0.00005);
  EXPECT_GE(proof.lower_bound, optimum - 0.00105);
  const Assessment verdict = check(system, proof.solution);
  EXPECT_TRUE(verdict.feasible);
  EXPECT_EQ(verdict.cost, proof.cost);
  EXPECT_NEAR(verdict.cost, optimum, 0.00105);
  return proof;
}

/// 10 P + 0.01 P^2 and 12 P + 0.01 P^2, each from 0 to 200 MW. At 200 MW the optimum is 150 and 50, for 2350.
Case two_units() { return {.demand = {200}, .units = {{"A", 0, 200, {0, 10, 0.01}}, {"B", 0, 200, {0, 12, 0.01}}}}; }

TEST(Prove, ClosesEveryBuiltInCaseOfOnePeriodAtItsReference) {
  for (const std::string& name : builtin_case_names()) {
    SCOPED_TRACE(name);
    Case system = builtin_case(name);
    if (system.demand.size() > 1) continue;
    const Reference reference = *std::exchange(system.reference, {});
    EXPECT_EQ(reference.status, "proven");
    expect_closed_at(system, reference.cost);
    if (!system.chp_units.empty()) continue;  // The tolerance of each region is worth more than a finer gap.
    const Proof fine = prove(system, {.gap = 0.0001});
    EXPECT_EQ(proof::quick_proof(system, {})->lower_bound, fine.lower_bound);
    EXPECT_EQ(fine.status, ProofStatus::kOptimal);
    EXPECT_NEAR(*fine.cost, reference.cost, 0.00015);
  }
}

TEST(Prove, ClosesTheValvePointSystemsAtTheirKnownOptima) {
  Case eld13 = builtin_case("eld13");
  expect_closed_at(eld13, 17963.8292);
  eld13.demand = {2520};
  expect_closed_at(eld13, 24169.9177);
  EXPECT_LT(expect_closed_at(builtin_case("eld40"), 121412.5355).nodes, 1000);
  EXPECT_EQ(prove(builtin_case("eld40"), {.step_limit = 150'000}).status, ProofStatus::kOptimal);
  expect_closed_at(builtin_case("eld80"), 242794.7295);
  EXPECT_LT(expect_closed_at(copies_of("eld40", 16), 1942203.4071).nodes, 1000);
}

TEST(Prove, UnitsThatDifferOnlyInPriceDoNotMultiplyTheNodes) {
  Case system = copies_of("eld13", 8);
  for (std::size_t i = 0; i < system.units.size(); ++i) system.units[i].cost.c1 += 1e-5 * static_cast<double>(i);
  EXPECT_EQ(prove(system, {.step_limit = 20'000'000}).status, ProofStatus::kOptimal);
}

TEST(Prove, AgreesWithSumsDoneByHand) {
  Case system = two_units();
  expect_closed_at(system, 2350);
  system.units[0].zones = {{130, 160}};
  expect_closed_at(system, 2352);  // 160 and 40
  system.units[0].p_previous = 100;
  system.units[0].ramp_up = 50;
  expect_closed_at(system, 2358);  // 130 and 70
  system.units[0].emission = Emission{.e1 = 1};
  system.emission_max = 100;
  expect_closed_at(system, 2400);  // 100 and 100
  system.wind = Wind{0.25, {{"dear", 5, {}}, {"cheap", 1, {20}}}};
  expect_closed_at(system, 1725 + 20 + 150);  // 100 and 50, then 30 and 20 of wind
}

TEST(Prove, TakesTheCheaperFuelOnASharedEdge) {
  Case system = two_units();
  system.units[0].fuels = {{0, 100, {0, 30}}, {100, 200, {-3000, 40}}};
  expect_closed_at(system, 1000 + 1300);
}

TEST(Prove, AHugeLimitThatStandsForNoneDoesNotLoosenTheBound) {
  Case system = two_units();
  for (Unit& unit : system.units) unit.p_max = 1e9;
  expect_closed_at(system, 2350);
}

TEST(Prove, TheBoundCoversADispatchThatUsesEveryTolerance) {
  Case system = two_units();
  system.units[0].p_max = 100;
  system.units[1].cost.c1 = 1e5;
  const Assessment verdict = check(system, std::vector{100 + 0.99e-9, 100 - 0.99e-9 - 0.9999e-6});
  ASSERT_TRUE(verdict.feasible);
  const Proof proof = prove(system);
  EXPECT_LE(proof.lower_bound, verdict.cost);
  EXPECT_EQ(proof.status, ProofStatus::kOptimal);
}

TEST(Prove, ADemandAtTheSumOfTheLimitsIsFeasible) {
  Case system = two_units();
  for (const double demand : {400.0, 400 + 5e-7}) {
    system.demand = {demand};
    expect_closed_at(system, 5200);
  }
  system.demand = {400 + 2e-6};
  EXPECT_EQ(prove(system).status, ProofStatus::kInfeasible);
}

TEST(Prove, ProvesInfeasibilityAndSaysWhy) {
  const auto reason = [](const auto& change) {
    Case system = two_units();
    change(system);
    const Proof proof = prove(system);
    EXPECT_EQ(proof.status, ProofStatus::kInfeasible);
    EXPECT_TRUE(std::isinf(proof.lower_bound) && !proof.cost && proof.solution.empty());
    return proof.reason;
  };
  EXPECT_THAT(reason([](Case& c) { c.demand = {500}; }), HasSubstr("0 to 400 MW"));
  EXPECT_THAT(reason([](Case& c) { c.units[1].zones = {{-1, 201}}; }), HasSubstr("B has no output"));
  EXPECT_THAT(reason([](Case& c) { c.demand = {200, 500}; }), HasSubstr("period 2"));
  EXPECT_THAT(reason([](Case& c) { c.units[0].zones = c.units[1].zones = {{-1, 10}, {20, 195}}; }),
              HasSubstr("meet the demand"));
  EXPECT_THAT(reason([](Case& c) { c.loss = Loss{1, {{0.003, 0}, {0, 0.003}}}; }), HasSubstr("meet the demand"));
  EXPECT_THAT(reason([](Case& c) {
                c.units[0].emission = c.units[1].emission = Emission{.e2 = 1};
                c.emission_max = 19'999;
              }),
              HasSubstr("emission cap"));
}

TEST(Prove, AnswersBoundedAtEachLimit) {
  const std::atomic<bool> interrupted = true;
  const std::vector<std::pair<ProofSettings, std::string>> limits = {{{.time_limit = 0}, "time limit"},
                                                                     {{.step_limit = 0}, "step limit"},
                                                                     {{.memory_limit = 500}, "memory limit"},
                                                                     {{.interrupt = &interrupted}, "interrupted"},
                                                                     {{.gap = 0}, "rounding"}};
  for (const auto& [settings, cause] : limits) {
    const Proof proof = prove(builtin_case("eld40"), settings);
    EXPECT_EQ(proof.status, ProofStatus::kBounded);
    EXPECT_THAT(proof.reason, HasSubstr(cause));
    EXPECT_LT(proof.lower_bound, 121412.5356);
    EXPECT_GT(proof.lower_bound, 121300);
  }
}

TEST(Prove, KeepsAFeasibleStartAndIgnoresAnInfeasibleOne) {
  const Case system = builtin_case("eld13");
  const Proof best = prove(system);
  EXPECT_EQ(prove(system, {.step_limit = 0, .start = best.solution}).cost, best.cost);
  EXPECT_NEAR(*prove(system, {.start = std::vector<double>(13, 60)}).cost, 17963.8292, 0.001);
}

TEST(Prove, RefusesBadSettings) {
  EXPECT_THROW(prove(two_units(), {.gap = -1}), InputError);
  EXPECT_THROW(prove(two_units(), {.time_limit = -1}), InputError);
  EXPECT_THROW(prove(two_units(), {.start = {1}}), InputError);
  EXPECT_THROW(prove(Case{}), InputError);
}

TEST(Prove, SeveralPeriodsAreBoundedWithTheirRampsPriced) {
  const Proof ded10 = prove(builtin_case("ded10"), {.step_limit = 20'000'000});
  EXPECT_EQ(ded10.status, ProofStatus::kBounded);
  EXPECT_GT(ded10.lower_bound, 1010758.82);  // The optimum without ramps.
  EXPECT_LT(ded10.lower_bound, 1016139.19);  // A known dispatch.

  Case system = two_units();
  system.demand = {200, 200};
  system.units[0].p_previous = 100;
  system.units[0].ramp_up = 20;
  expect_closed_at(system, 2368 + 2352);  // A climbs to 120 and then to 140.
}

TEST(QuickBound, IsRepeatableAndAbsentWhereThereIsNothingToBound) {
  const Case system = builtin_case("eld40");
  EXPECT_NEAR(proof::quick_proof(system, {})->lower_bound, 121412.5355, 0.0002);
  const Case hard = testing::random_case(1, 300, testing::kValves | testing::kEmissionCap);
  EXPECT_EQ(proof::quick_proof(hard, {})->lower_bound, proof::quick_proof(hard, {})->lower_bound);
  Case infeasible = two_units();
  infeasible.demand = {500};
  EXPECT_FALSE(proof::quick_proof(infeasible, {}));
  Case long_case = system;
  long_case.demand.assign(10'000, 10'500);
  EXPECT_FALSE(proof::quick_proof(long_case, {}));
}

}  // namespace
}  // namespace gridswarm
