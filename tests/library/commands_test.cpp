// What each command does, through the public headers alone. The figures follow from the equations in the comments.
#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>

#include "gridswarm/dispatch.hpp"
#include "gridswarm/export.hpp"
#include "gridswarm/mpi.hpp"
#include "gridswarm/names.hpp"
#include "gridswarm/report.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

const Execution kOnCpu{.backend = Backend::kCpu};

/// The incremental costs 2 + 0.02 a and 3 + 0.04 b are equal at (150, 50), which costs 875.
Case two_units() {
  return {.name = "pair",
          .demand = {200},
          .units = {{.name = "A", .p_min = 10, .p_max = 200, .cost = {100, 2, 0.01}},
                    {.p_min = 20, .p_max = 180, .cost = {50, 3, 0.02}}}};
}

/// The setting that the call's InputError names.
template <class Call>
std::string setting_at_fault(const Call& call) {
  try {
    call();
  } catch (const InputError& error) {
    return error.setting();
  }
  return "it was accepted";
}

class InAFolder : public ::testing::Test {
 protected:
  InAFolder() {
    std::string pattern = ::testing::TempDir() + "gridswarm-XXXXXX";
    folder_ = mkdtemp(pattern.data());
  }
  ~InAFolder() override { std::filesystem::remove_all(folder_); }

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }

 private:
  std::filesystem::path folder_;
};

TEST(Commands, TheGapOfASearchIsItsDistanceFromAProvenBound) {
  const Result rough = solve(two_units(), {.algorithm = "de", .runs = 1, .population = 4, .iterations = 0}, kOnCpu);
  const OptimalityGap found = optimality_gap(two_units(), rough);
  EXPECT_NEAR(found.lower_bound.value(), 875, 1e-3);
  EXPECT_NEAR(found.gap.value(), 0.03 * std::pow(rough.runs[0].solution[0] - 150, 2), 1e-3);

  const Function sphere{"sphere", 2};
  EXPECT_FALSE(optimality_gap(sphere, solve(sphere, {.runs = 1, .iterations = 1}, kOnCpu)).lower_bound);
}

TEST(Commands, AnAuditAllowsForThePrintedDigits) {
  const PrintedSolution printed{.values = {150.001, 50}, .decimals = {3, 3}};
  EXPECT_FALSE(audit(two_units(), printed).passes());
  EXPECT_TRUE(audit(two_units(), printed, {.tolerance = 0.01}).passes());
  EXPECT_TRUE(audit(two_units(), printed, {.claimed = "875.00"}).passes());

  const ClaimVerdict low = audit(two_units(), {.values = {150, 50}}, {.claimed = "870.0"}).claim.value();
  EXPECT_TRUE(low.below_bound && !low.matches && low.feasible_as_printed);
  EXPECT_DOUBLE_EQ(low.difference, -5);
  EXPECT_EQ(setting_at_fault([&] { audit(two_units(), printed, {.claimed = "cheap"}); }), "claimed");
  EXPECT_EQ(setting_at_fault([&] { audit(two_units(), printed, {.tolerance = -1}); }), "tolerance");
  EXPECT_THROW(audit(two_units(), {.values = {150, 50}, .decimals = {1}}), InputError);
}

TEST(Commands, AProofThatSearchesFirstHasAGoodDispatchEvenWithoutStepsOfItsOwn) {
  const Case day = builtin_case("ded5");
  const double searched = search_and_prove(day, {.step_limit = 1}).cost.value();
  EXPECT_LT(searched, 1.01 * 42984.48);
  EXPECT_LT(searched, prove(day, {.step_limit = 1}).cost.value());
  EXPECT_EQ(setting_at_fault([&] { search_and_prove(day, {.gap = -1}); }), "gap");
}

TEST(Commands, OverridesReplaceWhatTheyContradict) {
  const Settings planned{.runs = 9, .iterations = 50, .parameters = {{"F", 0.1}}, .penalty = 3, .weight = 0.5};
  const Settings changed = SettingsOverrides{.evaluations = 400,
                                             .parameters = {{"CR", 0.2}},
                                             .constraints = Constraints::kSlack,
                                             .objective = Objective::kLoss}
                               .applied_to(planned);
  EXPECT_EQ(changed.runs, 9);
  EXPECT_EQ(changed.evaluations, 400);
  EXPECT_FALSE(changed.iterations || changed.penalty || changed.weight);
  EXPECT_EQ(changed.parameters, (std::map<std::string, double>{{"CR", 0.2}, {"F", 0.1}}));
  EXPECT_EQ(SettingsOverrides{}.applied_to(planned).penalty, 3);
}

TEST(Commands, ChoicesHaveWordsAndABadWordNamesItsSetting) {
  EXPECT_EQ(constraints_named("corner"), Constraints::kCorner);
  EXPECT_EQ(name_of(Ending::kTimeLimit), "time-limit");
  EXPECT_EQ(setting_at_fault([] { backend_named("tpu"); }), "backend");
  EXPECT_EQ(setting_at_fault([] { second_objective_named("cost"); }), "against");
}

TEST(Commands, ManyDispatchesAreCheckedAtOnce) {
  const std::vector<Assessment> found = check_each(two_units(), std::vector<double>{150, 50, 100, 50});
  ASSERT_EQ(found.size(), 2U);
  EXPECT_TRUE(found[0].feasible && !found[1].feasible);
  EXPECT_DOUBLE_EQ(found[1].cost, 650);
  EXPECT_EQ(output_name(two_units(), 1), "G2");
  EXPECT_THROW(output_name(two_units(), 2), InputError);
  EXPECT_THROW(check_each(two_units(), std::vector<double>{1, 2, 3}), InputError);
}

TEST(Commands, AReportTakesRunsFromMemory) {
  std::vector<RunRecord> runs;
  for (int run = 0; run < 4; ++run) {
    runs.push_back({"p", "mine", run, 1.0 + run});
    runs.push_back({"p", "theirs", run, 10.0 + run});
  }
  const Report report = make_report({runs});
  const ProblemStatistics& problem = report.problems.at(0);
  EXPECT_DOUBLE_EQ(problem.algorithms.at(0).summary.value().mean, 2.5);
  // Two of the 70 ways to deal eight ranks are as one-sided.
  EXPECT_DOUBLE_EQ(problem.rank_sum.at(0).p, 2.0 / 70);
  runs[0].objective = std::nan("");
  EXPECT_THROW(make_report({runs}), InputError);
}

TEST_F(InAFolder, ASavedSolutionIsReadBackToTheBit) {
  const Result result = solve(two_units(), {.runs = 1}, kOnCpu);
  for (const char* name : {"best.csv", "result.json"}) {
    save({.out = path(name)}, two_units(), result);
    EXPECT_EQ(read_solution(two_units(), path(name)).values, result.runs[0].solution);
  }
  EXPECT_EQ(
      setting_at_fault([&] { save({.out = path("best.csv"), .inputs = {path("best.csv")}}, two_units(), result); }),
      "out");
  EXPECT_EQ(setting_at_fault([&] { check_output_files({.plot = path("best.gif")}); }), "plot");
}

TEST_F(InAFolder, AStudyTakesItsPlanAndItsCasesFromMemory) {
  const Study study{
      .plan_json = R"({"format": "gridswarm-plan/1", "problems": ["mine"], "algorithms": ["de"], "runs": 3})",
      .load = [](const std::string& /*name*/, const ProblemOptions& /*options*/) { return Problem(two_units()); }};
  MpiJob alone;
  ASSERT_TRUE(alone.is_leader());
  EXPECT_EQ(alone.lead(study, path("study"), kOnCpu).finished, 3);
  EXPECT_THAT(caveats(run_study(study, path("study"), kOnCpu), "there"),
              ElementsAre(HasSubstr("3 of 3 runs were already in there")));
  const ProblemStatistics problem = make_report({path("study")}).problems.at(0);
  EXPECT_EQ(problem.problem, "pair");
  EXPECT_NEAR(problem.best.value(), 875, 1e-6);
}

}  // namespace
}  // namespace gridswarm::testing
