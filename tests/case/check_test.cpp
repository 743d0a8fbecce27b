#include "gridswarm/check.hpp"

#include <gmock/gmock.h>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/text/files.hpp"
#include "host/text/json.hpp"

namespace gridswarm {
namespace {

using Kind = Violation::Kind;
using ::testing::ElementsAre;

std::vector<Kind> violated(const Case& system, const std::vector<double>& dispatch,
                           std::optional<double> tolerance = {}) {
  std::vector<Kind> kinds;
  for (const Violation& violation : check(system, dispatch, tolerance).violations) kinds.push_back(violation.kind);
  return kinds;
}

Case two_units() {
  Case system;
  system.demand = {100};
  system.units = {{.p_min = 10, .p_max = 80, .cost = {1, 2, 0.5, 0.25}}, {.p_min = 0, .p_max = 100, .cost = {0, 3}}};
  return system;
}

TEST(Check, ReproducesThePublishedDispatches) {
  const text::Json published = text::parse_json(text::read_text_file(GRIDSWARM_TEST_DATA "/published.json"));
  ASSERT_EQ(published.size(), 72U);
  for (const text::Json& row : published) {
    SCOPED_TRACE(text::to_text(row));
    Case system = builtin_case(row["case"].get<std::string>());
    system.demand = {row["demand"].get<double>()};
    const Assessment found = check(system, row["dispatch"].get<std::vector<double>>());
    EXPECT_NEAR(found.cost, row["recomputed_cost"].get<double>(), 5.1e-5);
    EXPECT_NEAR(found.imbalance, row["imbalance_mw"].get<double>(), 5.1e-7);
    EXPECT_EQ(found.violations.size(), row["violations"].size());
  }
}

TEST(Check, AcceptsEachReferenceDispatchAtTheReferenceCost) {
  const text::Json dispatches =
      text::parse_json(text::read_text_file(GRIDSWARM_TEST_DATA "/reference-dispatches.json"));
  for (const std::string& name : builtin_case_names()) {
    const Case system = builtin_case(name);
    if (!dispatches.contains(name)) continue;  // tests/grid/ has the others.
    std::vector<double> dispatch;
    for (const text::Json& entry : dispatches.at(name)) {
      for (const text::Json& output : entry) dispatch.push_back(output.get<double>());
    }
    const Assessment found = check(system, dispatch);
    EXPECT_TRUE(found.feasible) << name;
    EXPECT_NEAR(found.cost, system.reference->cost, system.demand.size() == 1 ? 1e-4 : 1e-2) << name;
  }
}

TEST(Check, PricesACubicAndALossWorkedByHand) {
  Case system = two_units();
  system.loss = Loss{100, {{0.01, 0.02}, {0, 0.03}}, {0.1, 0}, 0.005};
  const Assessment found = check(system, std::vector{20.0, 80.0});
  EXPECT_DOUBLE_EQ(found.cost, 1 + 40 + 200 + 2000 + 240);
  EXPECT_DOUBLE_EQ(found.loss, 0.04 + 0.32 + 1.92 + 2 + 0.5);
  EXPECT_NEAR(found.imbalance, -4.78, 1e-12);
}

TEST(Check, TheCheaperFuelAppliesOnASharedEdge) {
  const Unit unit{.p_min = 0, .p_max = 30, .fuels = {{0, 10, {5, 1}}, {10, 20, {0, 1}}, {20, 30, {7, 1}}}};
  EXPECT_EQ(unit_cost(unit, 9), 14);
  EXPECT_EQ(unit_cost(unit, 10), 10);
  EXPECT_EQ(unit_cost(unit, 20), 20);
  EXPECT_EQ(unit_cost(unit, 21), 28);
}

TEST(Check, NamesEachKindOfViolation) {
  Case system = two_units();
  system.units[0].zones = {{20, 30}};
  system.units[1].p_previous = 60;
  system.units[1].ramp_up = 25;
  system.units[1].emission = Emission{.e1 = 1};
  EXPECT_THAT(violated(system, {20, 80}), ElementsAre());
  EXPECT_THAT(violated(system, {25, 75}), ElementsAre(Kind::kZone));
  EXPECT_THAT(violated(system, {12, 88}), ElementsAre(Kind::kRamp));
  EXPECT_THAT(violated(system, {81, 19}), ElementsAre(Kind::kLimit));
  EXPECT_THAT(violated(system, {40, 60.00001}), ElementsAre(Kind::kBalance));
  EXPECT_THAT(violated(system, {80.01, 20}, 0.02), ElementsAre());
  system.emission_max = 70;
  system.wind = Wind{0.1, {{"", 1, {8}}, {"", 1, {}}}};
  EXPECT_THAT(violated(system, {20, 80, 0, 0}), ElementsAre(Kind::kEmission));
  EXPECT_THAT(violated(system, {40, 48, 6, 6}), ElementsAre(Kind::kWind));
  EXPECT_THAT(violated(system, {40, 51, 9, 0}), ElementsAre(Kind::kLimit));
}

TEST(Check, RampsBindBetweenPeriods) {
  Case system = two_units();
  system.demand = {100, 100};
  system.units[0].ramp_down = 10;
  EXPECT_THAT(violated(system, {70, 30, 60, 40}), ElementsAre());
  EXPECT_THAT(violated(system, {70, 30, 59, 41}), ElementsAre(Kind::kRamp));
}

TEST(Check, RefusesAWrongLengthAndNaN) {
  EXPECT_THROW(check(two_units(), std::vector{100.0}), InputError);
  EXPECT_THROW(check(two_units(), std::vector{50.0, std::nan("")}), InputError);
}

}  // namespace
}  // namespace gridswarm
