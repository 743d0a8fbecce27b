// Cases, demands and loss coefficients that never were files.
#include <gmock/gmock.h>

#include "gridswarm/check.hpp"
#include "gridswarm/problem.hpp"
#include "tests/support/refusal.hpp"

namespace gridswarm {
namespace {

const char* const kTwoUnits = "p_min,p_max,c0,c1,c2\n10,200,100,2,0.01\n20,180,50,3,0.02\n";

Case two_units(const ProblemOptions& options) { return case_from_text(kTwoUnits, "pair", options); }

TEST(InMemory, TakesATableWithDemandsAndAMatrix) {
  const Case system = two_units({.demands = {200, 140}, .loss_matrix = {{1e-4, 0}, {0, 2e-4}}});
  EXPECT_EQ(system.name, "pair");
  EXPECT_THAT(system.demand, ::testing::ElementsAre(200, 140));
  // 2.25 + 0.5 MW in the first period, and 1 + 0.32 MW in the second.
  EXPECT_NEAR(check(system, std::vector<double>{150, 50, 100, 40}).loss, 4.07, 1e-12);
}

TEST(InMemory, ReviewsLossCoefficientsAsThoseOfAFile) {
  const std::vector<std::vector<double>> per_unit = {{1e-2, 0}, {0, 2e-2}};
  EXPECT_REFUSED(two_units({.demand = 200, .loss_matrix = per_unit}), "loss: B would lose about");
  EXPECT_EQ(two_units({.demand = 200, .base_mva = 100, .loss_matrix = per_unit}).loss->base_mva, 100);
  EXPECT_REFUSED(two_units({.demand = 200, .loss_matrix = {{1e-4, 0}}}), "B has 1 rows, but there are 2 units");
  const std::string json = R"({"B": [[0.01, 0], [0, 0.02]], "base_mva": 100})";
  EXPECT_REFUSED(two_units({.demand = 200, .base_mva = 10, .loss_json = json}), "base_mva is 10, but loss says 100");
  std::string told;
  two_units({.demand = 200,
             .on_notice = [&told](const std::string& notice) { told += notice; },
             .loss_matrix = {{1e-4, 1e-5}, {0, 2e-4}}});
  EXPECT_THAT(told, ::testing::HasSubstr("loss: warning: B is not symmetric"));
}

TEST(InMemory, RefusesOptionsThatClashOrDoNotApply) {
  EXPECT_REFUSED(two_units({.demand = 200, .demands = {200}}), "give demand or demands, not both");
  EXPECT_REFUSED(two_units({.demand = 200, .loss_file = "b.csv", .loss_json = "{}"}), "loss_file or loss_json");
  EXPECT_REFUSED(two_units({.demand = 200, .dimension = 2}), "dimension applies to a benchmark function");
  EXPECT_REFUSED(load_problem("sphere", {.demands = {1, 2}}), "demands applies to a dispatch case");
  EXPECT_REFUSED(apply_options(builtin_case("eld3"), {.columns = {"p_min"}}), "columns is for unit tables");
}

TEST(InMemory, AnotherDemandDropsTheReferenceOfACopy) {
  EXPECT_FALSE(apply_options(builtin_case("eld3"), {.demand = 800}).reference);
  EXPECT_TRUE(apply_options(builtin_case("eld3"), {.demands = {850}}).reference);
}

}  // namespace
}  // namespace gridswarm
