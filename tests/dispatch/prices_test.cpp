// The Lagrangian relaxation of one period, on systems that can be worked by hand.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "host/dispatch/dual_prices.hpp"
#include "host/dispatch/response.hpp"
#include "host/dispatch/roots.hpp"

namespace gridswarm::dispatch {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

/// Example 3A of Wood and Wollenberg (1996), whose answer is lambda = 9.148 with 393.2, 334.6 and 122.2 MW.
Case wood_and_wollenberg() {
  return {.demand = {850},
          .units = {{.p_min = 150, .p_max = 600, .cost = {561, 7.92, 0.001562}},
                    {.p_min = 100, .p_max = 400, .cost = {310, 7.85, 0.00194}},
                    {.p_min = 50, .p_max = 200, .cost = {78, 7.97, 0.00482}}}};
}

Clearing cleared(const PeriodModel& model) { return clear(model, model.box(), {.cost = 1}, 1e-10); }

TEST(Clearing, GivesTheTextbookLambda) {
  const PeriodModel model = build_model(wood_and_wollenberg());
  const Clearing clearing = cleared(model);
  EXPECT_NEAR(clearing.price, 9.148, 5e-4);
  EXPECT_THAT(clearing.balanced, Pointwise(DoubleNear(0.05), {393.2, 334.6, 122.2}));
}

TEST(Clearing, GivesTheTextbookLambdaWithLosses) {
  // Example 3C. The book stops iterating at lambda = 9.5284 with 435.13, 299.99 and 130.71 MW.
  Case system = wood_and_wollenberg();
  system.loss = Loss{.b = {{3e-5, 0, 0}, {0, 9e-5, 0}, {0, 0, 12e-5}}};
  const PeriodModel model = build_model(system);
  const Clearing clearing = cleared(model);
  EXPECT_NEAR(clearing.price, 9.5284, 1e-3);
  EXPECT_THAT(clearing.balanced, Pointwise(DoubleNear(0.1), {435.13, 299.99, 130.71}));
}

TEST(Clearing, LoadsTheMarginalUnitOfAMeritOrderInPart) {
  const PeriodModel model =
      build_model({.demand = {130}, .units = {{.p_max = 100, .cost = {0, 20}}, {.p_max = 100, .cost = {0, 10}}}});
  const Clearing clearing = cleared(model);
  EXPECT_NEAR(clearing.price, 20, 1e-6);
  EXPECT_THAT(clearing.balanced, Pointwise(DoubleNear(1e-9), {30, 100}));
}

TEST(DualPrices, RankAUnitsValvePointsByTheirReducedCosts) {
  // The second unit sets the price to 11. The first costs 10 for each MW at its valve points, which are 20 MW apart.
  PeriodModel model = build_model(
      {.demand = {100},
       .units = {{.p_max = 60, .cost = {.c1 = 10, .valve_amplitude = 50, .valve_frequency = std::numbers::pi / 20}},
                 {.p_max = 100, .cost = {0, 11}}}});
  add_dual_prices(model);
  EXPECT_NEAR(model.table.prices.price, 11, 1e-4);
  EXPECT_NEAR(model.table.prices.dual_value, 60 * 10 + 40 * 11, 1e-2);
  ASSERT_EQ(model.units[0].candidate_count, 4);
  EXPECT_THAT(std::span(model.candidate_outputs).first(4), Pointwise(DoubleNear(1e-9), {60, 40, 20, 0}));
  EXPECT_THAT(std::span(model.reduced_costs).first(4), Pointwise(DoubleNear(1e-2), {0, 20, 40, 60}));
}

TEST(TrackedDispatch, FollowsTheLossOfAMove) {
  Case system = wood_and_wollenberg();
  system.loss = Loss{.b = {{1e-4, 2e-5, 0}, {2e-5, 0, 0}, {0, 0, 0}}};
  const PeriodModel model = build_model(system);
  TrackedDispatch tracked(model, {400, 300, 200});
  EXPECT_NEAR(tracked.surplus(), 50 - 16 - 4.8, 1e-12);
  tracked.move(0, 500);
  EXPECT_NEAR(tracked.surplus(), 150 - 25 - 6, 1e-12);
  EXPECT_NEAR(tracked.delivery(1), 1 - 2 * 2e-5 * 500, 1e-15);
}

TEST(ExactSum, KeepsWhatAPlainSumRoundsAway) {
  ExactSum sum(1e17);
  sum.add(1);
  sum.add(-1e17);
  EXPECT_EQ(sum.value(), 1);
}

TEST(Roots, AreFoundByBisectionAndByFalsePosition) {
  EXPECT_EQ(last_where(0.0, 1.0, [](double x) { return x <= 0.3; }), 0.3);
  EXPECT_EQ(last_where(1.0, 0.0, [](double x) { return x >= 0.3; }), 0.3);
  // So convex that plain false position would keep one end for good.
  EXPECT_NEAR(zero_between(0, -1, 1.3, std::pow(1.3, 10) - 1, [](double x) { return std::pow(x, 10) - 1; }), 1, 1e-12);
}

}  // namespace
}  // namespace gridswarm::dispatch
