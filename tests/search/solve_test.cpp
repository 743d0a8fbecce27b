#include "gridswarm/solve.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "gridswarm/error.hpp"
#include "host/search/summary.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::HasSubstr;

std::string complaint_about(const Settings& settings, const Execution& execution = {.backend = Backend::kCpu}) {
  try {
    solve(builtin_case("eld3"), settings, execution);
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was accepted";
}

TEST(Solve, NamesTheSettingAtFault) {
  EXPECT_THAT(complaint_about({.algorithm = "psoo"}), HasSubstr("did you mean 'pso'"));
  EXPECT_THAT(complaint_about({.runs = 0}), HasSubstr("runs"));
  EXPECT_THAT(complaint_about({.runs = 2, .first_run = 0xFFFF'FFFF}), HasSubstr("first_run"));
  EXPECT_THAT(complaint_about({.population = 3}), HasSubstr("population must be at least 4"));
  EXPECT_THAT(complaint_about({.iterations = -1}), HasSubstr("iterations"));
  EXPECT_THAT(complaint_about({.iterations = 1, .evaluations = 100}), HasSubstr("not both"));
  EXPECT_THAT(complaint_about({.algorithm = "de", .parameters = {{"F", std::nan("")}}}),
              HasSubstr("parameters[\"F\"]"));
  EXPECT_THAT(complaint_about({.algorithm = "de", .parameters = {{"cr", 1}}}), HasSubstr("it has F, CR"));
  EXPECT_THAT(complaint_about({.constraints = Constraints::kSlack, .penalty = 5}), HasSubstr("penalty"));
  EXPECT_THAT(complaint_about({}, {.cpu_target = "mmx"}), HasSubstr("cpu_target"));
  EXPECT_THAT(complaint_about({}, {.time_limit = 0}), HasSubstr("time_limit"));
}

TEST(Solve, CountsEveryPhase) {
  const Result result = solve(builtin_case("eld40"), {.algorithm = "ipoa", .runs = 2}, {.backend = Backend::kCpu});
  EXPECT_EQ(result.runs[1].evaluations, 30 + 1000 * (2 * 30 + 40));
  EXPECT_EQ(result.evaluations, 2 * result.runs[1].evaluations);
  EXPECT_EQ(result.ending, Ending::kFinished);
}

TEST(Solve, SamplesTheCurveFromTheStartToTheEnd) {
  const Settings settings{.algorithm = "de", .runs = 1, .population = 10, .iterations = 100};
  const Result whole = solve(builtin_case("eld13"), settings, {.backend = Backend::kCpu, .curve_points = 500});
  const Result sampled = solve(builtin_case("eld13"), settings, {.backend = Backend::kCpu, .curve_points = 7});
  ASSERT_EQ(whole.runs[0].curve.size(), 101U);
  ASSERT_EQ(sampled.runs[0].curve.size(), 7U);
  EXPECT_EQ(sampled.curve_evaluations.front(), 10);
  EXPECT_EQ(sampled.curve_evaluations.back(), 1010);
  EXPECT_EQ(sampled.runs[0].curve.back(), sampled.runs[0].objective);
  for (std::size_t k = 0; k < 7; ++k) {
    EXPECT_EQ(sampled.runs[0].curve[k], whole.runs[0].curve[sampled.curve_evaluations[k] / 10 - 1]);
  }
}

TEST(Solve, GivesAFeasibleResultEvenIfStoppedAtOnce) {
  const std::atomic<bool> interrupt = true;
  const Result result = solve(builtin_case("eld40"), {}, {.backend = Backend::kCpu, .interrupt = &interrupt});
  EXPECT_EQ(result.ending, Ending::kInterrupted);
  ASSERT_TRUE(result.best);
  EXPECT_EQ(result.runs[0].evaluations, result.settings.population);
}

TEST(Solve, StopsAtItsTimeLimit) {
  const Result result =
      solve(builtin_case("eld13"), {.algorithm = "de", .runs = 3, .iterations = 1'000'000'000}, {.time_limit = 0.05});
  EXPECT_EQ(result.ending, Ending::kTimeLimit);
  EXPECT_TRUE(result.best);
}

TEST(Solve, PassesOnAnExceptionFromTheProgressCallback) {
  const Execution execution{.backend = Backend::kCpu, .on_progress = [](double) { throw std::logic_error("enough"); }};
  EXPECT_THROW(solve(builtin_case("eld13"), {.iterations = 1'000'000'000}, execution), std::logic_error);
}

TEST(Summary, MatchesFiguresWorkedByHand) {
  for (const double scale : {1.0, 1e-300, 1e300}) {
    const Summary summary = search::summarise({9 * scale, 1 * scale, 2 * scale, 4 * scale}).value();
    EXPECT_DOUBLE_EQ(summary.best, scale);
    EXPECT_DOUBLE_EQ(summary.mean, 4 * scale);
    EXPECT_DOUBLE_EQ(summary.median, 3 * scale);
    EXPECT_DOUBLE_EQ(summary.worst, 9 * scale);
    EXPECT_DOUBLE_EQ(summary.std, std::sqrt(38.0 / 3) * scale);
  }
  EXPECT_EQ(search::summarise({0.1, 0.1, 0.1})->mean, 0.1);
  EXPECT_EQ(search::summarise({7})->std, 0);
}

TEST(Solve, NamesTheFieldThatItRefuses) {
  try {
    resolve(builtin_case("eld40"), {.first_run = -1});
    ADD_FAILURE() << "it was accepted";
  } catch (const InputError& error) {
    EXPECT_STREQ(error.what(), "first_run must be at least 0, got -1");
    EXPECT_EQ(error.setting(), "first_run");
  }
}

}  // namespace
}  // namespace gridswarm::testing
