#include "gridswarm/minimize.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <thread>

#include "gridswarm/error.hpp"
#include "host/search/same_bits.hpp"
#include "kernels/backends/machine.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;
using Point = std::span<const double>;

template <class OnePoint>
BatchObjective pointwise(OnePoint value_of) {
  return [value_of](Point points, std::span<double> values) {
    const std::size_t dimension = points.size() / values.size();
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = value_of(points.subspan(k * dimension, dimension));
  };
}

/// Schwefel's problem 2.21, which has no rounding.
double largest_size(Point x) {
  double largest = 0;
  for (const double value : x) largest = std::max(largest, std::abs(value));
  return largest;
}

Bounds box_of(int dimension) { return {std::vector(dimension, -100.0), std::vector(dimension, 100.0)}; }

std::vector<std::string> algorithms_for_functions() {
  std::vector<std::string> names;
  for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) {
    if (entry.description.solves(kernels::Domain::kFunction)) {
      names.emplace_back(entry.description.name);
    }
  }
  return names;
}

TEST(Minimize, MakesTheSameRunsAsTheBuiltInFunction) {
  for (const std::string& algorithm : algorithms_for_functions()) {
    for (const Coordinates coordinates : {Coordinates::kNative, Coordinates::kUnit}) {
      const Settings settings{.algorithm = algorithm,
                              .runs = 2,
                              .first_run = 5,
                              .population = 13,
                              .iterations = 12,
                              .coordinates = coordinates};
      const Result expected =
          solve(Function{"schwefel-2.21", 5}, settings, {.backend = Backend::kCpu, .curve_points = 13});
      for (const kernels::Target* target : kernels::cpu_targets()) {
        const Result found =
            minimize(pointwise(largest_size), box_of(5), settings, {.cpu_target = target->name, .curve_points = 13});
        EXPECT_TRUE(search::same_bits(found, expected)) << algorithm << " on " << target->name;
      }
    }
  }
}

TEST(Minimize, GivesOnlyPointsWithinTheBoundsAndCountsEach) {
  for (const std::string& algorithm : algorithms_for_functions()) {
    for (const Bounds& bounds : {Bounds{{2}, {3}}, Bounds{{7, 4, -1e100}, {8, 4, 1e100}}}) {
      std::int64_t calls = 0;
      std::int64_t outside = 0;
      const auto objective = pointwise([&](Point x) {
        ++calls;
        for (std::size_t j = 0; j < x.size(); ++j) outside += x[j] >= bounds.low[j] && x[j] <= bounds.high[j] ? 0 : 1;
        return x[0];
      });
      const Result result = minimize(objective, bounds, {.algorithm = algorithm, .runs = 2, .evaluations = 1500});
      EXPECT_EQ(outside, 0) << algorithm;
      EXPECT_EQ(calls, result.evaluations) << algorithm;
      for (const gridswarm::Run& run : result.runs) EXPECT_EQ(run.objective, run.solution[0]) << algorithm;
    }
  }
}

TEST(Minimize, CallsOnTheCallersThreadWithAllRunsAtOnce) {
  const Settings settings{.algorithm = "de", .runs = 70, .population = 40, .iterations = 2};
  std::vector<std::size_t> sizes;
  const BatchObjective objective = [&, caller = std::this_thread::get_id()](Point points, std::span<double> values) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    sizes.push_back(values.size());
    pointwise(largest_size)(points, values);
  };
  const Result result = minimize(objective, box_of(100), settings, {.threads = 2});
  EXPECT_THAT(sizes, ::testing::ElementsAre(2800, 2800, 2800));
  EXPECT_THAT(result.processor, HasSubstr("2 threads"));
  EXPECT_TRUE(search::same_bits(result, solve(Function{"schwefel-2.21", 100}, settings, {.backend = Backend::kCpu})));
}

TEST(MinimizeLarge, RunsThatOutgrowTheMemoryGoInWaves) {
  const Settings settings{.algorithm = "de", .runs = 21, .population = 1000, .iterations = 0};
  int calls = 0;
  const BatchObjective objective = [&calls](Point points, std::span<double> values) {
    ++calls;
    pointwise(largest_size)(points, values);
  };
  const Result result = minimize(objective, box_of(1000), settings);
  EXPECT_GT(calls, 1);
  EXPECT_TRUE(search::same_bits(result, solve(Function{"schwefel-2.21", 1000}, settings, {.backend = Backend::kCpu})));
}

TEST(Minimize, CountsWhatIsNotFiniteAsTheWorst) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  for (const double bad : {std::nan(""), kInfinity, -kInfinity}) {
    const auto half_bad = pointwise([bad](Point x) { return x[0] < 10 ? bad : largest_size(x); });
    const Result result = minimize(half_bad, box_of(2), {.runs = 2, .evaluations = 5000});
    EXPECT_NEAR(result.summary.value().worst, 10, 1e-3);
  }
  const Result unset = minimize([](Point, std::span<double>) {}, box_of(2), {.runs = 2, .iterations = 30});
  EXPECT_FALSE(unset.best);
  EXPECT_FALSE(unset.runs.at(0).feasible);
}

TEST(Minimize, LetsAnExceptionThrough) {
  struct Mine {};
  int calls = 0;
  const BatchObjective objective = [&calls](Point, std::span<double>) {
    if (++calls == 3) throw Mine{};
  };
  EXPECT_THROW(minimize(objective, box_of(2)), Mine);
  EXPECT_EQ(calls, 3);
}

TEST(Minimize, StopsWithTheBestSoFar) {
  std::atomic<bool> interrupt = false;
  const auto objective = pointwise([&interrupt](Point x) {
    interrupt = true;
    return largest_size(x);
  });
  const Settings endless{.algorithm = "de", .runs = 3, .population = 10, .iterations = 100'000'000};
  const Result stopped = minimize(objective, box_of(2), endless, {.interrupt = &interrupt});
  EXPECT_EQ(stopped.ending, Ending::kInterrupted);
  EXPECT_EQ(stopped.evaluations, 30);
  EXPECT_TRUE(stopped.best);
  EXPECT_EQ(minimize(objective, box_of(2), endless, {.time_limit = 0.01}).ending, Ending::kTimeLimit);
}

TEST(Minimize, RefusesWhatItCannotDo) {
  const auto refuses = [](const Bounds& bounds, const Execution& execution, const char* cause) {
    EXPECT_THAT([&] { minimize(pointwise(largest_size), bounds, {}, execution); },
                ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  refuses({}, {}, "at least 1");
  refuses({{0, 0}, {1}}, {}, "2 lower limits and 1 upper");
  refuses({{0, 2}, {1, 1}}, {}, "x[1] are reversed");
  refuses({{0}, {std::nan("")}}, {}, "x[0] must be finite");
  refuses(box_of(2), {.backend = Backend::kCuda}, "runs on the CPU");
  EXPECT_THROW(minimize(nullptr, box_of(2)), InputError);
}

}  // namespace
}  // namespace gridswarm::testing
