// The kernels and the plain evaluator against outside values, and against each other.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <random>
#include <sstream>

#include "gridswarm/functions.hpp"
#include "host/functions/plain.hpp"
#include "tests/functions/fixed_population.hpp"
#include "tests/support/shared_data.hpp"

namespace gridswarm::testing {
namespace {

using Point = std::vector<double>;

double relative_error(double value, double expected) {
  return value == expected ? 0 : std::abs(value - expected) / std::max(1.0, std::abs(expected));
}

/// Returns the worst error of the kernels, which must also agree with each other exactly.
double expect_kernel_values(const functions::Instance& instance, const std::vector<Point>& points,
                            const Point& expected, double tolerance) {
  Point first;
  double worst = 0;
  for (const kernels::Target* target : kernels::cpu_targets()) {
    FixedPopulation population(instance, points, *target);
    const std::span<const double> values = population.evaluate();
    if (first.empty()) first.assign(values.begin(), values.end());
    for (std::size_t k = 0; k < points.size(); ++k) {
      const std::string where =
          fmt::format("{} at D = {}, point {}, on {}", instance.definition->id, instance.dimension, k, target->name);
      EXPECT_EQ(values[k], first[k]) << where;
      if (instance.definition->is_noisy()) {
        EXPECT_NEAR(values[k] - expected[k], 0.5, 0.5) << where;
        continue;
      }
      EXPECT_LE(relative_error(values[k], expected[k]), tolerance)
          << where << ": " << values[k] << " for " << expected[k];
      worst = std::max(worst, relative_error(values[k], expected[k]));
    }
  }
  return worst;
}

void expect_value(const Function& function, const Point& point, double expected) {
  EXPECT_LE(relative_error(check(function, point).objective, expected), 1e-9) << function.name;
  expect_kernel_values(functions::instantiate(function), {point}, {expected}, 1e-9);
}

/// Half are spread over the box, and half close in on the first centre.
std::vector<Point> sample_points(const functions::Instance& instance, int count) {
  std::mt19937_64 random(5);
  std::vector<Point> points;
  for (int k = 0; k < count; ++k) {
    Point& point = points.emplace_back();
    for (int j = 0; j < instance.dimension; ++j) {
      const double x = std::uniform_real_distribution(instance.low[j], instance.high[j])(random);
      const double centre = instance.centres.empty() ? 0 : instance.centres[j];
      point.push_back(k % 2 == 0 ? x : centre + (x - centre) * std::pow(10, -k % 12));
    }
  }
  return points;
}

void expect_kernels_match_plain(const functions::Instance& instance, int count) {
  const std::vector<Point> points = sample_points(instance, count);
  Point expected;
  for (const Point& point : points) expected.push_back(functions::plain_value(instance, point));
  expect_kernel_values(instance, points, expected, 1e-9);
}

TEST(Golden, EveryRowMatchesThroughTheKernelsAndCheck) {
  if (!shared_path("cec")) GTEST_SKIP() << "GRIDSWARM_SHARED is not set";
  for (const auto& [year, expected_rows] : {std::pair{2013, 408}, {2017, 459}, {2022, 126}}) {
    std::ifstream file(*shared_path(fmt::format("cec/golden-{}.tsv", year)));
    std::string line;
    std::getline(file, line);
    int rows = 0;
    double worst_check = 0;
    double worst_kernel = 0;
    for (; std::getline(file, line); ++rows) {
      std::ranges::replace(line, ',', ' ');
      std::istringstream cells(line);
      int number = 0;
      Function function{.cec_data = *shared_path("cec")};
      double value = 0;
      cells >> number >> function.dimension >> value;
      function.name = fmt::format("cec{}:{}", year, number);
      Point point(function.dimension);
      for (double& x : point) cells >> x;
      const double error = relative_error(check(function, point).objective, value);
      EXPECT_LE(error, 1e-9) << function.name << ", line " << rows + 2;
      EXPECT_GE(value, known_minimum(function) - 1e-9) << function.name;
      worst_check = std::max(worst_check, error);
      const auto instance =
          functions::instantiate(function, [](const std::string& notice) { ADD_FAILURE() << notice; });
      worst_kernel = std::max(worst_kernel, expect_kernel_values(instance, {point}, {value}, 1e-9));
    }
    EXPECT_EQ(rows, expected_rows);
    fmt::print("CEC {}: {} rows, worst error {:.1e} by check and {:.1e} by the kernels\n", year, rows, worst_check,
               worst_kernel);
  }
}

TEST(Cec, KernelsMatchThePlainEvaluatorAtRandomPoints) {
  if (!shared_path("cec")) GTEST_SKIP() << "GRIDSWARM_SHARED is not set";
  for (const functions::Definition& definition : functions::cec_definitions()) {
    if (definition.id == "cec2013:8") continue;
    for (const int dimension : {10, definition.year == 2022 ? 20 : 50}) {
      expect_kernels_match_plain(functions::instantiate({definition.id, dimension, false, *shared_path("cec")}), 60);
    }
  }
}

// One ulp in a power moves this function by tenths, and libm's pow is itself not always correctly rounded.
TEST(Cec, IllConditionedAckleyMatchesThePlainEvaluatorNearlyEverywhere) {
  if (!shared_path("cec")) GTEST_SKIP() << "GRIDSWARM_SHARED is not set";
  const functions::Instance instance = functions::instantiate({"cec2013:8", 30, false, *shared_path("cec")});
  std::vector<Point> points = sample_points(instance, 8000);
  std::erase_if(points, [k = 0](const Point&) mutable { return k++ % 2 == 1; });
  FixedPopulation population(instance, points, *kernels::cpu_targets().front());
  const std::span<const double> values = population.evaluate();
  std::size_t misses = 0;
  for (std::size_t k = 0; k < points.size(); ++k) {
    misses += relative_error(values[k], functions::plain_value(instance, points[k])) > 1e-9 ? 1 : 0;
  }
  fmt::print("CEC 2013 F8: {} of {} random points differ by more than 1e-9\n", misses, points.size());
  EXPECT_LE(misses, points.size() / 200);
}

TEST(Classical, KernelsMatchThePlainEvaluatorAtRandomPoints) {
  for (const functions::Definition& definition : functions::all_definitions()) {
    if (definition.year != 0) continue;
    for (const int dimension : definition.fixed_dimension != 0 ? std::vector{0} : std::vector{2, 31, 10'000}) {
      for (const bool shift : {false, true}) {
        expect_kernels_match_plain(functions::instantiate({definition.id, dimension, shift}), dimension > 100 ? 2 : 60);
      }
    }
  }
}

struct Known {
  const char* name;
  Point point;
  double value;
};

TEST(Classical, PublishedOptimaHaveThePublishedMinima) {
  const Known optima[] = {{"classic:5", {1, 1, 1}, 0},
                          {"classic:6", {-0.5, 0.49}, 0},
                          {"classic:6u", {-0.5, -0.5}, 0},
                          {"classic:8", Point(30, 420.968746), -418.9828872724 * 30},
                          {"classic:12", {-1, -1, -1}, 0},
                          {"classic:13", {1, 1, 1}, 0},
                          {"classic:14", {-31.97833, -31.97833}, 0.9980038378},
                          {"classic:15", {0.192833, 0.190836, 0.123117, 0.135766}, 0.0003074859878},
                          {"classic:16", {0.089842, -0.712656}, -1.0316284535},
                          {"classic:17", {3.141593, 2.275}, 0.3978873577},
                          {"classic:18", {0, -1}, 3},
                          {"classic:19", {0.114614, 0.555649, 0.852547}, -3.8627821478},
                          {"classic:20", {0.201708, 0.146781, 0.476745, 0.275342, 0.311652, 0.657275}, -3.3219951716},
                          {"classic:21", {4.000037, 4.000133, 4.000037, 4.000133}, -10.1531996791},
                          {"classic:22", {4.000573, 4.000689, 3.999490, 3.999606}, -10.4029405668},
                          {"classic:23", {4.000747, 4.000593, 3.999663, 3.999510}, -10.5364098167},
                          {"ye2024:14", Point(30, 420.968746), 0},
                          {"ye2024:19", {1, 1}, 0},
                          {"ye2024:20", {0, 0}, 0}};
  for (const auto& [name, point, value] : optima) {
    const Function function{name, static_cast<int>(point.size())};
    expect_value(function, point, value);
    EXPECT_LE(relative_error(known_minimum(function), value), 1e-10) << name;
  }
}

TEST(Classical, ValuesWorkedOutFromTheFormulas) {
  const double pi = std::acos(-1.0);
  const Known values[] = {
      {"sphere", {1, -2, 3}, 14},
      {"schwefel-2.22", {1, -2, 4}, 7 + 8},
      {"schwefel-1.2", {1, -2, 3}, 1 + 1 + 4},
      {"schwefel-2.21", {1, -5, 3}, 5},
      {"rosenbrock", {2, 1, 0}, 901 + 100},
      {"step", {0.5, -1.6}, 1 + 4},
      {"step-unfloored", {0.5, -2.5}, 1 + 4},
      {"noisy-quartic", {1, -1, 0.5}, 3.1875},
      {"schwefel-2.26", {pi * pi / 4, -9 * pi * pi / 4}, -2.5 * pi * pi},
      {"rastrigin", {0.5, 2}, 20.25 + 4},
      {"ackley", {5, -5}, 20 - 20 / std::exp(1)},
      {"griewank", {pi, 2 * pi * std::sqrt(2)}, 9 * pi * pi / 4000 + 2},
      {"penalised-1", {1, -13}, pi / 2 * (10 + 0.25 + 9) + 8100},
      {"penalised-2", {0.5, 7.25}, 0.1 * (1 + 0.25 * 1.5 + 6.25 * 6.25 * 2) + 100 * std::pow(2.25, 4)},
      {"six-hump-camel", {1, 1}, 4 - 2.1 + 1.0 / 3 + 1},
      {"goldstein-price", {1.8, 0.2}, 84},
      {"elliptic", {1, 2, 3}, 1 + 4e3 + 9e6},
      {"sum-of-squares", {1, 2, 3}, 1 + 8 + 27},
      {"sum-of-powers", {3, -2, 2}, 9 + 8 + 16},
      {"noncontinuous-rastrigin", {0.25, -0.75, 1.3}, 10.0625 + 1 + 22.25},
      {"alpine", {pi / 2, -pi}, 0.65 * pi},
      {"levy", {0.5, -1.5}, 1 + 0.25 * 2 + 2.5 * 2},
      {"weierstrass", {0.5, 0}, 4 - 0x1p-19},
      {"schaffer", {0.6 * pi, 0.8 * pi}, 0.5 - 0.5 / std::pow(1 + 0.001 * pi * pi, 2)}};
  for (const auto& [name, point, value] : values) expect_value({name, static_cast<int>(point.size())}, point, value);
}

TEST(Classical, ShiftMovesTheOptimumBySixTenthsOfTheBoundTimesSinJ) {
  expect_value({"sphere", 3, true}, {60 * std::sin(1), 60 * std::sin(2), 60 * std::sin(3)}, 0);
  expect_value({"rosenbrock", 2, true}, {1 + 18 * std::sin(1), 1 + 18 * std::sin(2)}, 0);
  expect_value({"sphere", 2, true}, {0, 0}, 3600 * (std::pow(std::sin(1), 2) + std::pow(std::sin(2), 2)));
  // Moving this one would bring lower values into the box.
  expect_value({"schwefel-2.26", 2, true}, Point(2, 420.968746), -418.9828872724 * 2);
}

TEST(Classical, OverflowIsInfiniteUnlessAFactorIsZero) {
  Point point(1000, 10);
  expect_value({"schwefel-2.22", 1000}, point, HUGE_VAL);
  point.back() = 0;
  expect_value({"schwefel-2.22", 1000}, point, 9990);
}

TEST(Classical, KowaliksPolesAreInfinite) {
  expect_value({"kowalik"}, {1, 0, -1, 0}, HUGE_VAL);
  expect_value({"kowalik"}, {0, 0, -1, 0}, HUGE_VAL);
}

}  // namespace
}  // namespace gridswarm::testing
