#include "host/stats/rank_tests.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <limits>

#include "host/stats/distributions.hpp"
#include "host/text/files.hpp"
#include "host/text/json.hpp"

namespace gridswarm::stats {
namespace {

using Values = std::vector<double>;
constexpr double kInfinite = std::numeric_limits<double>::infinity();

const text::Json& scipy(const char* table) {
  static const text::Json values = text::parse_json(text::read_text_file(GRIDSWARM_TEST_DATA "/scipy-values.json"));
  EXPECT_FALSE(values.at(table).empty());
  return values.at(table);
}

/// Relative, so that tiny p-values are held to their digits too.
auto agrees_with(const text::Json& expected) {
  return ::testing::DoubleNear(expected.get<double>(), 1e-10 * std::abs(expected.get<double>()));
}

TEST(RankSum, AgreesWithSciPy) {
  for (const text::Json& row : scipy("rank_sum")) {
    const RankSum result = rank_sum(row["a"].get<Values>(), row["b"].get<Values>());
    EXPECT_THAT(result.p, agrees_with(row["p"])) << row;
    EXPECT_THAT(result.a12, agrees_with(row["a12"])) << row;
  }
}

TEST(RankSum, IsExactForOneValueAmongMany) {
  Values many(100'000);
  for (std::size_t i = 0; i < many.size(); ++i) many[i] = static_cast<double>(i);
  const RankSum result = rank_sum(Values{9.5}, many);
  EXPECT_EQ(result.method, Method::kExact);
  EXPECT_DOUBLE_EQ(result.p, 2 * 11 / 100'001.0);
}

TEST(RankSum, TreatsInfinitiesAsTiedAndLast) {
  EXPECT_EQ(rank_sum(Values{1, kInfinite, kInfinite}, Values{2, 3, kInfinite}).p,
            rank_sum(Values{1, 9, 9}, Values{2, 3, 9}).p);
  EXPECT_EQ(rank_sum(Values{kInfinite}, Values{kInfinite, kInfinite}).method, Method::kNone);
}

TEST(SignedRank, AgreesWithSciPy) {
  for (const text::Json& row : scipy("signed_rank")) {
    const SignedRank result = signed_rank(row["differences"].get<Values>());
    EXPECT_THAT(result.p, agrees_with(row["p"])) << row;
    EXPECT_EQ(std::min(result.negative_ranks, result.positive_ranks), row["statistic"].get<double>()) << row;
  }
}

TEST(SignedRank, HasNothingToTestInZeros) { EXPECT_EQ(signed_rank(Values(20, 0.0)).method, Method::kNone); }

TEST(Friedman, AgreesWithSciPy) {
  for (const text::Json& row : scipy("friedman")) {
    const Friedman result = friedman(row["blocks"].get<std::vector<Values>>());
    EXPECT_THAT(result.mean_ranks, ::testing::Pointwise(::testing::DoubleEq(), row["ranks"].get<Values>()));
    EXPECT_THAT(result.chi_square.value().statistic, agrees_with(row["statistic"])) << row;
    EXPECT_THAT(result.chi_square.value().p, agrees_with(row["p"])) << row;
    EXPECT_THAT(result.iman_davenport.value().statistic, agrees_with(row["f"])) << row;
    EXPECT_THAT(result.iman_davenport.value().p, agrees_with(row["f_p"])) << row;
  }
}

TEST(Friedman, GivesOnlyWhatIsDefined) {
  EXPECT_FALSE(friedman({{1, 2}, {1, 2}}).chi_square);
  EXPECT_FALSE(friedman({{1, 1, 1}, {2, 2, 2}}).chi_square);
  EXPECT_FALSE(friedman({{1, 2, 3}}).iman_davenport);
  const Friedman unanimous = friedman({{1, 2, 2}, {4, 5, 5}, {0, 7, 7}});
  EXPECT_EQ(unanimous.iman_davenport.value().statistic, kInfinite);
  EXPECT_EQ(unanimous.iman_davenport.value().p, 0);
}

TEST(CriticalDifference, RestsOnSciPysStudentisedRange) {
  for (const text::Json& row : scipy("range")) {
    EXPECT_NEAR(normal_range_quantile(row["groups"], row["alpha"]), row["quantile"].get<double>(), 1e-8) << row;
  }
  // With two treatments Nemenyi's test is the z test.
  EXPECT_NEAR(mean_rank_p(critical_difference(2, 14, 0.05), 2, 14), 0.05, 1e-10);
  EXPECT_NEAR(critical_difference(2, 16, 0.05), 1.959964 / 4, 1e-6);
}

TEST(Holm, StepsDownAndNeverFalls) {
  EXPECT_THAT(holm(Values{0.04, 0.01, 0.03, 0.005, 0.6}),
              ::testing::Pointwise(::testing::DoubleEq(), Values{0.09, 0.04, 0.09, 0.025, 0.6}));
  EXPECT_EQ(holm(Values{0.7, 0.8}), (Values{1, 1}));
}

TEST(Wilson, AgreesWithSciPy) {
  for (const text::Json& row : scipy("wilson")) {
    const Proportion share = wilson_interval(row["successes"], row["trials"]);
    EXPECT_THAT(share.low, agrees_with(row["low"])) << row;
    EXPECT_THAT(share.high, agrees_with(row["high"])) << row;
  }
}

TEST(Quantile, InterpolatesAndSurvivesInfinity) {
  EXPECT_EQ(quantile(Values{1, 2, 4, 8}, 0.25), 1.75);
  EXPECT_EQ(quantile(Values{1, 2, kInfinite}, 0.5), 2);
  EXPECT_EQ(quantile(Values{1, kInfinite, kInfinite}, 0.75), kInfinite);
}

}  // namespace
}  // namespace gridswarm::stats
