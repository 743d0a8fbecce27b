#include "tests/grid/references.hpp"

#include <gmock/gmock.h>

#include "gridswarm/audit.hpp"
#include "gridswarm/front.hpp"
#include "gridswarm/result.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

bool is_hard(const SolvedCase& known) {
  return known.name.starts_with("uc") || known.name.starts_with("de") || known.name.starts_with("commitment");
}

void expect_prices(const std::vector<std::vector<double>>& found, const SolvedCase& known) {
  ASSERT_EQ(found.size(), known.system.demand.size());
  for (std::size_t t = 0; t < known.prices.size(); ++t)
    EXPECT_THAT(found[t], Pointwise(DoubleNear(0.001), known.prices[t]));
}

TEST(GridReferences, AreFeasibleAtTheirCostsAfterAWriteAndARead) {
  ASSERT_EQ(solved_cases().size(), 32);
  for (const SolvedCase& known : solved_cases()) {
    const Assessment found = check(case_from_json(case_to_json(known.system)), known.solution);
    EXPECT_TRUE(found.feasible) << known.name;
    EXPECT_NEAR(found.cost, known.cost, 1e-5) << known.name;
  }
}

TEST(GridReferences, AreReachedAndProvedWithTheirPrices) {
  for (const SolvedCase& known : solved_cases()) {
    if (is_hard(known)) continue;
    SCOPED_TRACE(known.name);
    const Result result = solve(known.system, {.runs = 2});
    EXPECT_LT(result.summary.value().worst, known.cost + 0.01);
    EXPECT_GT(result.summary->best, known.lower_bound - 0.01);
    expect_prices(result.prices, known);
    const Proof proof = prove(known.system);
    EXPECT_EQ(proof.status, ProofStatus::kOptimal);
    EXPECT_NEAR(proof.lower_bound, result.summary->best, 0.002);
    expect_prices(proof.prices, known);
  }
}

TEST(GridReferences, OfCommitmentAreReached) {
  for (const char* name : {"uc10", "commitment-half-hours"}) {
    const SolvedCase& known = solved_case(name);
    EXPECT_NEAR(solve(known.system, {.runs = 1, .parameters = {{"work", 60}}}).summary.value().worst, known.cost, 0.01)
        << name;
  }
}

TEST(GridReferences, OfTheHardCasesLieJustAboveAShortProof) {
  for (const SolvedCase& known : solved_cases()) {
    if (!is_hard(known)) continue;
    const double bound = prove(known.system, {.step_limit = 15'000'000, .start = known.solution}).lower_bound;
    EXPECT_LT(bound, known.cost) << known.name;
    EXPECT_GT(bound, 0.987 * known.cost) << known.name;
  }
}

TEST(GridReferences, StandAsClaimsWhenRoundedAndFallWhenShaved) {
  for (const char* name : {"chp24", "mesh-valves", "storage-day", "uc10"}) {
    SCOPED_TRACE(name);
    const SolvedCase& known = solved_case(name);
    PrintedSolution printed{.values = known.solution};
    for (double& value : printed.values) value = std::round(value * 100) / 100;
    printed.decimals.assign(printed.values.size(), 2);
    const auto verdict = [&](double cost) {
      return audit(known.system, printed, {.claimed = std::to_string(std::lround(cost))}).claim.value();
    };
    const ClaimVerdict honest = verdict(known.cost);
    EXPECT_TRUE(honest.stands());
    EXPECT_LT(honest.nearest.value().distance, 0.1);
    printed.values[0] -= 5;
    const ClaimVerdict shaved = verdict(0.98 * known.cost);
    EXPECT_FALSE(shaved.feasible_as_printed);
    EXPECT_TRUE(shaved.below_bound);
  }
}

TEST(GridReferences, GiveTheCheapEndOfAFront) {
  SolvedCase known = solved_case("outages");
  for (Unit& unit : known.system.units) unit.emission = Emission{.e0 = 10, .e1 = 40 / unit.cost.c1, .e2 = 0.001};
  const Front found = front(known.system, {.points = 5, .search = {.runs = 1}, .prove = true});
  ASSERT_EQ(found.points.size(), 5);
  EXPECT_NEAR(found.points.front().cost, known.cost, 0.01);
  EXPECT_LT(found.points.back().emission, found.points.front().emission);
  EXPECT_TRUE(is_proven(found.points[2]));
  for (const FrontPoint& point : found.points) EXPECT_TRUE(check(known.system, point.solution).feasible);
}

TEST(GridReferences, ComeFromTheProofWhenASearchMissesThem) {
  const SolvedCase& known = solved_case("eld40-areas");
  const Result result = solve(known.system, {.algorithm = "de", .runs = 1, .iterations = 5});
  EXPECT_NEAR(optimality_gap(known.system, result).cheaper.value().cost.value(), known.cost, 0.01);
  EXPECT_FALSE(optimality_gap(known.system, solve(known.system, {.runs = 1})).cheaper);
}

}  // namespace
}  // namespace gridswarm::testing
