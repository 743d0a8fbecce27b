// The bound against costs that were found without it.
#include <gtest/gtest.h>

#include "gridswarm/prove.hpp"
#include "gridswarm/solve.hpp"
#include "host/envelope/loss_form.hpp"
#include "host/envelope/pieces.hpp"
#include "kernels/registry/registry.hpp"
#include "tests/proof/awkward_case.hpp"

namespace gridswarm {
namespace {

using testing::Random;

/// A finished proof clips its bound to its own dispatch, so one that stops early is a test of its own.
void expect_bounds_hold(const Case& system, double feasible_cost) {
  for (const std::int64_t steps : {0, 3'000})
    EXPECT_LE(prove(system, {.step_limit = steps}).lower_bound, feasible_cost);
  const Proof proof = prove(system, {.step_limit = 5'000'000});
  EXPECT_LE(proof.lower_bound, feasible_cost);
  EXPECT_NE(proof.status, ProofStatus::kBounded) << proof.reason;
  if (proof.cost) {
    EXPECT_TRUE(check(system, proof.solution).feasible);
  }
}

constexpr int grid_steps(int units) { return units == 2 ? 1000 : units == 3 ? 50 : 10; }

TEST(Validity, TheBoundNeverExceedsTheBestOfADenseGrid) {
  int compared = 0;
  for (int seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const int units = 2 + seed % 3;
    const Case system = testing::random_case(seed, units, testing::kEveryFeature - seed % 2 * testing::kSmoothUnits);
    const double best = testing::GridSearch(system, grid_steps(units)).best();
    expect_bounds_hold(system, best);
    compared += std::isfinite(best) ? 1 : 0;
  }
  EXPECT_GT(compared, 100);
}

TEST(Validity, NorWithIndefiniteLossesNegativePricesConcaveCurvesOrTwins) {
  int compared = 0;
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const int units = seed % 10 == 0 ? 4 : seed % 10 < 4 ? 3 : 2;
    const Case system = testing::awkward_case(seed, units);
    const double best = testing::GridSearch(system, grid_steps(units)).best();
    expect_bounds_hold(system, best);
    compared += std::isfinite(best) ? 1 : 0;
  }
  EXPECT_GT(compared, 450);
}

/// The cheapest way for two units without losses through all periods, with the first on a grid of 1 MW.
double best_schedule_on_grid(const Case& system) {
  const Unit& a = system.units[0];
  const Unit& b = system.units[1];
  const auto within_ramps = [](const Unit& unit, double rise) {
    return rise <= *unit.ramp_up && -rise <= *unit.ramp_down;
  };
  const auto count = static_cast<int>(a.p_max - a.p_min) + 1;
  std::vector<double> best(count, 0);
  for (std::size_t period = 0; period < system.demand.size(); ++period) {
    std::vector<double> next(count, std::numeric_limits<double>::infinity());
    const double growth = period == 0 ? 0 : system.demand[period] - system.demand[period - 1];
    for (int to = 0; to < count; ++to) {
      const double rest = system.demand[period] - a.p_min - to;
      if (rest < b.p_min || rest > b.p_max) continue;
      for (int from = 0; from < count; ++from) {
        if (within_ramps(a, to - from) && within_ramps(b, growth - (to - from)))
          next[to] = std::min(next[to], best[from]);
      }
      next[to] += unit_cost(a, a.p_min + to) + unit_cost(b, rest);
    }
    best = next;
  }
  return std::ranges::min(best);
}

TEST(Validity, PricedRampsRaiseTheBoundButNeverPastTheBestSchedule) {
  int raised = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Case system = testing::random_case(seed, 2, seed % 2 == 0 ? 0 : testing::kValves | testing::kFuels);
    while (system.demand.size() < 5) system.demand.push_back(system.demand.back() + random.uniform(-18, 18));
    const double without_ramps = prove(system).lower_bound;
    for (Unit& unit : system.units) {
      unit.ramp_up = random.uniform(9, 13);
      unit.ramp_down = random.uniform(9, 13);
    }
    const double bound = prove(system, {.step_limit = 1'000'000}).lower_bound;
    EXPECT_LE(bound, best_schedule_on_grid(system));
    raised += bound > without_ramps + 0.01 ? 1 : 0;
  }
  EXPECT_GT(raised, 10);
}

TEST(Validity, NoAlgorithmFindsADispatchBelowTheBound) {
  int compared = 0;
  int seed = 0;
  for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) {
    if (!entry.description.solves(kernels::Domain::kDispatch)) continue;
    const std::string algorithm = entry.description.name;
    for (const Constraints constraints : {Constraints::kProportional, Constraints::kCorner}) {
      SCOPED_TRACE(algorithm + " on seed " + std::to_string(++seed));
      const int units = 5 + seed % 12;
      const Case system = testing::random_case(seed, units, Random(seed).integer(0, testing::kEveryFeature));
      const Settings settings{.algorithm = algorithm, .runs = 2, .evaluations = 6000, .constraints = constraints};
      const Result result = solve(system, settings, {.backend = Backend::kCpu, .threads = 1});
      if (!result.best) continue;
      expect_bounds_hold(system, result.runs[*result.best].cost);
      ++compared;
    }
  }
  EXPECT_GE(compared, seed * 3 / 4);
}

TEST(Validity, TheMinimumOfAPricedUnitIsGlobal) {
  Random random(1);
  for (int trial = 0; trial < 400; ++trial) {
    const CostCurve cost{100,
                         8,
                         random.uniform(-0.01, 0.03),
                         random.uniform(-3e-5, 3e-5),
                         std::pow(10, random.uniform(-2, 2.5)),
                         std::pow(10, random.uniform(-2, 0.5))};
    const Unit unit{
        .p_min = 50, .p_max = 300, .cost = cost, .emission = Emission{5, -0.2, 1e-3, random.uniform(-1, 1), 0.02}};
    const envelope::SupplierCurve curve{cost, unit.p_min, &*unit.emission};
    std::vector<envelope::Piece> whole;
    envelope::append_pieces(curve, {50, 300}, trial % 2 * 12, whole);
    const cases::Interval box{random.uniform(50, 150), random.uniform(150, 300)};
    std::vector<envelope::Piece> pieces;
    envelope::clip_pieces(whole, box, pieces);
    const envelope::SupplierPrices prices{random.uniform(0, 2), random.uniform(-14, -7), random.uniform(-0.005, 0.005),
                                          170};
    const auto value = [&](double p) { return prices.value(p, unit_cost(unit, p), unit_emission(unit, p)); };
    std::int64_t steps = 0;
    const double tolerance = trial % 3 == 0 ? 5 : 1e-7;
    const envelope::SupplierMinimum least = envelope::minimise(pieces, prices, tolerance, steps);
    EXPECT_NEAR(least.cost, unit_cost(unit, least.p), 1e-9);
    EXPECT_LE(least.slack, tolerance + 1e-10);
    double sampled = value(box.high);
    for (int k = 0; k < 4000; ++k) sampled = std::min(sampled, value(box.low + (box.high - box.low) * k / 4000));
    EXPECT_LE(value(least.p) - least.slack, sampled + 1e-9) << trial;
  }
}

TEST(Validity, TheDiagonalsEncloseAnyLossMatrix) {
  Random random(2);
  const std::vector<std::size_t> order = {2, 0, 1};
  for (int trial = 0; trial < 100; ++trial) {
    Loss loss = *testing::random_case(trial, 3, testing::kLosses).loss;
    testing::spoil_loss(random, loss);
    limits::Budget budget;
    const envelope::LossForm form(loss, order, budget);
    for (int sample = 0; sample < 500; ++sample) {
      const std::vector<double> x = {random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
      double exact = 0;
      double below = 0;
      double above = 0;
      for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t j = 0; j < 3; ++j) exact += x[i] * loss.b[order[i]][order[j]] * x[j] / loss.base_mva;
        below += form.below[i] * x[i] * x[i];
        above += form.above[i] * x[i] * x[i];
      }
      ASSERT_LE(below, exact);
      ASSERT_GE(above, exact);
    }
  }
}

TEST(Validity, LargerSystemsWithEveryFeatureClose) {
  for (int seed = 0; seed < 40; ++seed) {
    const unsigned features =
        seed % 2 == 0 ? testing::kValves : testing::kEveryFeature - seed % 4 / 2 * testing::kSmoothUnits;
    const Proof proof = prove(testing::random_case(seed, 25 + seed, features), {.step_limit = 50'000'000});
    EXPECT_EQ(proof.status, ProofStatus::kOptimal) << seed;
  }
}

}  // namespace
}  // namespace gridswarm
