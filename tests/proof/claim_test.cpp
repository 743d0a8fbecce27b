#include "host/proof/claim.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "gridswarm/check.hpp"
#include "gridswarm/prove.hpp"
#include "host/proof/nearest.hpp"
#include "tests/support/random_case.hpp"

namespace gridswarm {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

Case linear_pair() { return {.demand = {200}, .units = {{"A", 0, 150, {0, 10}}, {"B", 0, 150, {0, 20}}}}; }

auto is_near(const std::vector<double>& expected) { return Pointwise(DoubleNear(1e-6), expected); }

TEST(Nearest, SharesAnImbalanceEquallyAsFarAsLimitsAndZonesAllow) {
  Case system = linear_pair();
  EXPECT_THAT(proof::nearest_feasible(system, std::vector{110.0, 80.0}), is_near({115, 85}));
  EXPECT_THAT(proof::nearest_feasible(system, std::vector{149.0, 41.0}), is_near({150, 50}));
  system.units[0].zones = {{105, 120}};
  EXPECT_THAT(proof::nearest_feasible(system, std::vector{110.0, 80.0}), is_near({120, 80}));
  system.demand = {400};
  EXPECT_THAT(proof::nearest_feasible(system, std::vector{110.0, 80.0}), ::testing::IsEmpty());
}

TEST(Nearest, KeepsTheRampsBetweenPeriods) {
  Case system = linear_pair();
  system.demand = {200, 200};
  system.units[0].ramp_up = 10;
  EXPECT_THAT(proof::nearest_feasible(system, std::vector{100.0, 100.0, 130.0, 70.0}), is_near({100, 100, 110, 90}));
}

TEST(Claim, DroppedZerosDoNotWidenTheRounding) {
  const auto radii = [](std::vector<double> values, std::vector<int> places) {
    return proof::rounding_radii(values, places);
  };
  EXPECT_THAT(radii({455, 380.25, 20.5}, {0, 2, 1}), is_near({0.005, 0.005, 0.005}));
  EXPECT_THAT(radii({113.15, 97.405, 114}, {2, 3, 0}), is_near({0.005, 0.0005, 0.005}));
  EXPECT_THAT(radii({455, 0}, {0, 0}), is_near({0.5, 0.5}));
}

TEST(Claim, EachFaultIsToldApart) {
  const auto judge = [](std::vector<double> dispatch, double claim) {
    return proof::judge_claim(linear_pair(), dispatch, std::vector{2, 2}, {claim, 2});
  };
  EXPECT_TRUE(judge({150, 50}, 2500).stands());
  EXPECT_TRUE(judge({100.01, 100}, 3000).stands());

  const ClaimVerdict mispriced = judge({100, 100}, 2999.8);
  EXPECT_TRUE(!mispriced.matches && mispriced.feasible_as_printed && !mispriced.below_bound);
  EXPECT_NEAR(mispriced.allowance, 0.005 * 30 + 0.01, 1e-6);

  const ClaimVerdict short_of_demand = judge({150, 49.98}, 2499.6);
  EXPECT_TRUE(short_of_demand.matches && !short_of_demand.feasible_as_printed && short_of_demand.below_bound);
  EXPECT_NEAR(short_of_demand.nearest.value().cost, 2500, 1e-4);
  EXPECT_NEAR(short_of_demand.nearest.value().distance, 0.02, 1e-6);

  // Rounding of the outputs could explain this claim, but no dispatch reaches it.
  const ClaimVerdict too_good = judge({150, 50}, 2499.9);
  EXPECT_TRUE(too_good.matches && too_good.feasible_as_printed && too_good.below_bound);
}

TEST(Claim, AnOptimumStandsAtAnyPrecision) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const Case system = testing::random_case(seed, 2 + seed % 9, testing::kEveryFeature);
    Proof proof = prove(system);
    const int places = seed % 5;
    const double scale = std::pow(10, places);
    for (double& p : proof.solution) p = std::round(p * scale) / scale;
    const ClaimVerdict verdict = proof::judge_claim(system, proof.solution, std::vector(proof.solution.size(), places),
                                                    {std::round(*proof.cost * 100) / 100, 2});
    EXPECT_TRUE(verdict.matches);
    EXPECT_TRUE(verdict.feasible_as_printed);
    EXPECT_FALSE(verdict.below_bound);
    ASSERT_TRUE(verdict.nearest);
    EXPECT_TRUE(check(system, verdict.nearest->solution).feasible);
  }
}

}  // namespace
}  // namespace gridswarm
