// The parts of the bound, each on numbers that can be worked by hand or sampled densely.
#include <gmock/gmock.h>

#include "host/envelope/allowed.hpp"
#include "host/limits/interval.hpp"
#include "host/proof/relaxation.hpp"
#include "tests/support/random_case.hpp"

namespace gridswarm::proof {
namespace {

using namespace envelope;
using limits::Budget;
using limits::kInfinity;

SupplierMinimum minimum_of(const SupplierCurve& curve, cases::Interval range, double price) {
  std::vector<Piece> pieces;
  append_pieces(curve, range, 0, pieces);
  std::int64_t steps = 0;
  return minimise(pieces, {.linear = -price}, 1e-9, steps);
}

TEST(Pieces, AParabolaIsLeastAtItsVertexOrAtALimit) {
  const SupplierCurve curve{.cost = {5, 2, 0.01}};
  EXPECT_NEAR(minimum_of(curve, {10, 200}, 4).p, 100, 1e-9);
  EXPECT_NEAR(minimum_of(curve, {10, 200}, 4).cost, 305, 1e-9);
  EXPECT_EQ(minimum_of(curve, {10, 60}, 4).p, 60);
}

TEST(LossForm, EnclosesAnIndefiniteMatrixBetweenTwoDiagonals) {
  const Loss loss{.b = {{3e-4, 5e-4, -1e-4}, {1e-4, 1e-4, 2e-4}, {-1e-4, 2e-4, 6e-4}}};
  Budget budget;
  const LossForm form(loss, std::vector<std::size_t>{0, 1, 2}, budget);
  testing::Random random(6);
  for (int trial = 0; trial < 2000; ++trial) {
    const double x[] = {random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
    double exact = 0;
    double below = 0;
    double above = 0;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) exact += x[i] * loss.b[i][j] * x[j];
      below += form.below[i] * x[i] * x[i];
      above += form.above[i] * x[i] * x[i];
    }
    ASSERT_TRUE(below <= exact && exact <= above) << below << ", " << exact << ", " << above;
  }
}

TEST(AllowedOutputs, AreWhatTheRampsTheZonesAndTheUnitsOwnCapLeave) {
  // The ramps leave 60 to 170, and the emission 0.01 P^2 reaches its cap at 150.
  const Unit unit{.p_max = 200,
                  .zones = {{80, 100}},
                  .ramp_up = 70,
                  .ramp_down = 40,
                  .p_previous = 100,
                  .emission = Emission{.e2 = 0.01, .max = 225}};
  const std::vector<cases::Interval> strict = strict_outputs(unit);
  const std::vector<cases::Interval> tolerated = tolerated_outputs(unit);
  ASSERT_TRUE(strict.size() == 2 && tolerated.size() == 2);
  EXPECT_THAT((std::vector{strict[0].low, strict[0].high, strict[1].low, strict[1].high}),
              ::testing::Pointwise(::testing::DoubleNear(1e-12), {60.0, 80.0, 100.0, 150.0}));
  EXPECT_LE(tolerated[0].low, 60 - 1e-9);
  EXPECT_GE(tolerated[0].high, 80 + 1e-9);
}

TEST(Relaxation, IsTheConvexEnvelopeOfAConcaveCost) {
  // The chord of 12 P - 0.02 P^2 from 0 to 100 has the slope 10, which beats the second unit's 11. The optimum is 550.
  const Case system{.demand = {50},
                    .units = {{.p_max = 100, .cost = {0, 12, -0.02}}, {.p_max = 100, .cost = {0, 11}}},
                    .loss = Loss{.b = {{0, 0}, {0, 0}}}};
  Budget budget;
  const Formulation formulation(system, budget);
  Relaxation relaxation(formulation, budget);
  EXPECT_NEAR(relaxation.solve({.price = 1, .centre = {0, 0}}, 1e-6, kInfinity), 500, 1e-4);
  EXPECT_NEAR(relaxation.multipliers().price, 10, 1e-6);
}

}  // namespace
}  // namespace gridswarm::proof
