// The kernels against the plain evaluator, at points that the search would not choose.
#include <gtest/gtest.h>

#include "host/case/outputs.hpp"

#include "gridswarm/check.hpp"
#include "host/dispatch/period_model.hpp"
#include "kernels/dispatch/balance.hpp"
#include "tests/support/random_case.hpp"

namespace gridswarm::testing {
namespace {

void expect_kernels_agree(const Case& system, Random& random) {
  namespace lane = kernels::portable;
  const dispatch::PeriodModel model = dispatch::build_model(system);
  const std::vector<double> table = model.pack();
  const lane::System kernel(table.data());
  std::vector<double> point(model.size());
  std::vector<double> scratch(kernels::kLossScratchRows * model.size());
  for (int sample = 0; sample < 20; ++sample) {
    double generation = 0;
    for (std::size_t i = 0; i < model.size(); ++i) {
      const auto curves = model.curves_of(i);
      const double fuel_edge = curves[random.integer(0, static_cast<int>(curves.size()) - 1)].low;
      generation += point[i] = random.chance(0.2) ? fuel_edge : random.uniform(model.units[i].low, model.units[i].high);
    }
    const Assessment plain = check(system, dispatch::to_dispatch(system, point));
    const lane::Column column{point.data(), 1};
    EXPECT_NEAR(kernel.cost(column), plain.cost, 1e-12 * std::abs(plain.cost));
    EXPECT_NEAR(kernel.emission(column), plain.emission, 1e-12 * std::abs(plain.emission));
    const double shortfall = lane::Balance(kernel, column, {scratch.data(), 1}).shortfall;
    EXPECT_NEAR(shortfall, -plain.imbalance, 1e-14 * generation);
    if (!system.loss) continue;
    double loss = kernel.apply_loss_matrix(column, {scratch.data(), 1}) + system.loss->b00 * system.loss->base_mva;
    for (std::size_t i = 0; i < model.size(); ++i) loss += model.loss_linear[i] * point[i];
    EXPECT_NEAR(loss, plain.loss, 1e-12 * std::abs(plain.loss));
  }
}

TEST(Kernels, AgreeWithThePlainEvaluatorOnRandomCases) {
  Random random(11);
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Case system = random_case(seed, random.integer(2, 40), random.integer(0, kEveryFeature));
    if (system.loss && seed % 2 == 0) system.loss->b[0][1] *= 3;
    expect_kernels_agree(system, random);
  }
}

TEST(Kernels, AgreeWithThePlainEvaluatorOnTheBuiltInCases) {
  Random random(12);
  for (const std::string& name : builtin_case_names()) {
    SCOPED_TRACE(name);
    Case system = builtin_case(name);
    if (cases::has_grid_features(system)) continue;
    system.demand.resize(1);
    expect_kernels_agree(system, random);
  }
}

TEST(Kernels, GiveAnEdgeToAFuelThatIsASinglePoint) {
  Random random(13);
  const Unit unit{
      .p_min = 0, .p_max = 30, .fuels = {{0, 0, {1, 1}}, {0, 10, {5, 1}}, {10, 10, {2, 1}}, {10, 30, {7, 1}}}};
  expect_kernels_agree({.demand = {10}, .units = {unit, unit}}, random);
}

}  // namespace
}  // namespace gridswarm::testing
