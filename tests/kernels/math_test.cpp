// Holds each elementary function to the error that its comment states, against libm in long double.
#include "kernels/lanes/math.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cfloat>
#include <random>

#include "kernels/lanes/precise.hpp"

namespace gridswarm::testing {
namespace {

namespace ours = kernels::portable;

static_assert(LDBL_MANT_DIG >= 64);
constexpr int kSamples = 200'000;
constexpr long double kLongPi = 3.14159265358979323846264338327950288L;

double ulps(double value, long double exact) {
  const int exponent = exact == 0 ? DBL_MIN_EXP - 1 : std::max(std::ilogb(exact), DBL_MIN_EXP - 1);
  return static_cast<double>(std::abs(value - exact) / std::ldexp(1.0L, exponent - 52));
}

class Elementary : public ::testing::Test {
 protected:
  double uniform(double low, double high) { return std::uniform_real_distribution(low, high)(random_); }
  /// Evenly over the binades, with every bit of the mantissa random.
  double sized(double least, double most) {
    return std::min(
        most, std::ldexp(uniform(1, 2), static_cast<int>(std::floor(uniform(std::log2(least), std::log2(most))))));
  }
  /// By turns over all sizes up to `most`, and over the small ones where most arguments lie.
  double any_up_to(double most) {
    const double size = ++turn_ % 3 == 0 ? sized(1e-300, most) : turn_ % 3 == 1 ? sized(1, most) : uniform(0, 8);
    return uniform(0, 1) < 0.5 ? size : -size;
  }

  template <class Sample, class Error>
  static void expect_within(const char* name, double bound, Sample sample, Error error) {
    double worst = 0;
    double worst_x = 0;
    for (int k = 0; k < kSamples && !std::isnan(worst); ++k) {
      const double x = sample();
      if (const double e = error(x); !(e <= worst)) std::tie(worst, worst_x) = std::pair(e, x);
    }
    fmt::print("{}: {:.4g}\n", name, worst);
    EXPECT_LE(worst, bound) << fmt::format("{} at {}", name, worst_x);
  }

 private:
  std::mt19937_64 random_{1};
  int turn_ = 0;
};

long double long_sin_pi(double x) {
  const long double rest = std::remainder(x, 2.0);
  return std::sin(kLongPi * (std::abs(rest) > 0.5L ? std::copysign(1.0L, rest) - rest : rest));
}

TEST_F(Elementary, SinAndCos) {
  const auto sin_error = [](double x) { return ulps(ours::sin(x), std::sin(static_cast<long double>(x))); };
  const auto cos_error = [](double x) { return ulps(ours::cos(x), std::cos(static_cast<long double>(x))); };
  const auto anywhere = [&] { return any_up_to(1e13); };
  const auto near_zeros = [&] { return static_cast<double>(std::floor(sized(1, 6e12)) * kLongPi / 2); };
  expect_within("sin", 3, anywhere, sin_error);
  expect_within("cos", 3, anywhere, cos_error);
  expect_within("sin near k pi / 2", 3, near_zeros, sin_error);
  expect_within("cos near k pi / 2", 3, near_zeros, cos_error);
  expect_within(
      "size of sin and cos", 1, [&] { return any_up_to(DBL_MAX); },
      [](double x) { return std::max(std::abs(ours::sin(x)), std::abs(ours::cos(x))); });
  EXPECT_TRUE(std::isnan(ours::sin(HUGE_VAL)));
  EXPECT_TRUE(std::isnan(ours::cos(-HUGE_VAL)));
}

TEST_F(Elementary, SinAndCosOfHalfTurns) {
  for (const double most : {1e16, DBL_MAX}) {
    const auto sample = [&] { return any_up_to(most); };
    expect_within("sin_pi", 3, sample, [](double x) { return ulps(ours::sin_pi(x), long_sin_pi(x)); });
    expect_within("abs_sin_pi", 5, sample,
                  [](double x) { return ulps(ours::abs_sin_pi(x), std::abs(long_sin_pi(x))); });
    expect_within("cos_pi", 4e-16, sample, [](double x) {
      return static_cast<double>(std::abs(ours::cos_pi(x) - std::cos(kLongPi * std::remainder(x, 2.0))));
    });
  }
}

TEST_F(Elementary, FarCos) {
  expect_within(
      "far_cos", 3e-15, [&] { return any_up_to(1e80); },
      [](double x) { return static_cast<double>(std::abs(ours::far_cos(x) - std::cos(static_cast<long double>(x)))); });
}

TEST_F(Elementary, Exp) {
  const auto error = [](double x) { return ulps(ours::exp(x), std::exp(static_cast<long double>(x))); };
  expect_within("exp", 2, [&] { return uniform(-750, 709.78); }, error);
  expect_within("exp near 0", 2, [&] { return any_up_to(8); }, error);
  EXPECT_EQ(ours::exp(0.0), 1);
  for (const double x : {709.79, 1e300, HUGE_VAL}) EXPECT_EQ(ours::exp(x), HUGE_VAL);
  for (const double x : {-746.0, -1e300, -HUGE_VAL}) EXPECT_EQ(ours::exp(x), 0);
  EXPECT_TRUE(std::isnan(ours::exp(std::nan(""))));
}

TEST_F(Elementary, Log) {
  const auto error = [](double x) { return ulps(ours::log(x), std::log(static_cast<long double>(x))); };
  expect_within("log", 2, [&] { return sized(DBL_TRUE_MIN, DBL_MAX); }, error);
  expect_within("log of small numbers", 2, [&] { return uniform(0, 4); }, error);
  expect_within("log near 1", 2, [&] { return 1 + uniform(-1, 1) * sized(1e-16, 0.5); }, error);
  EXPECT_EQ(ours::log(0.0), -HUGE_VAL);
  EXPECT_EQ(ours::log(HUGE_VAL), HUGE_VAL);
  EXPECT_TRUE(std::isnan(ours::log(-1.0)));
}

TEST_F(Elementary, Pow) {
  const auto share_of_bound = [&](double x) {
    const double y = any_up_to(700) / std::max(1.0, std::abs(std::log(x)));
    return ulps(ours::pow(x, y), std::pow(static_cast<long double>(x), y)) / (2 + 3 * std::abs(y * std::log(x)));
  };
  expect_within("pow, as a share of its bound", 1, [&] { return sized(1e-300, 1e300); }, share_of_bound);
  expect_within("pow of small numbers, likewise", 1, [&] { return uniform(0, 4); }, share_of_bound);
  EXPECT_EQ(ours::pow(0.0, 0.0), 1);
  EXPECT_EQ(ours::pow(0.0, 2.0), 0);
  EXPECT_EQ(ours::pow(0.0, -2.0), HUGE_VAL);
}

TEST_F(Elementary, PrecisePow) {
  const auto error = [&](double x) {
    const double y = uniform(-1, 1) * std::min(32.0, 640 / std::abs(std::log(x)));
    return ulps(ours::precise_pow(x, y), std::pow(static_cast<long double>(x), y));
  };
  expect_within("precise_pow", 0.501, [&] { return sized(1e-279, 1e280); }, error);
  expect_within("precise_pow where CEC 2013 has it", 0.501, [&] { return uniform(0, 2000); }, error);
  EXPECT_EQ(ours::precise_pow(10.0, 6.0), 1e6);
}

}  // namespace
}  // namespace gridswarm::testing
