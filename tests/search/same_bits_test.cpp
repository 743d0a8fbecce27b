// CTest also runs the suites named SameBits* under softgpu, in each of its modes.
#include "host/search/names.hpp"
#include "kernels/registry/registry.hpp"
#include "tests/search/every_backend.hpp"
#include "tests/support/random_case.hpp"

namespace gridswarm::testing {
namespace {

constexpr Constraints kEveryHandling[] = {Constraints::kProportional, Constraints::kSlack, Constraints::kCorner,
                                          Constraints::kPenalty};

TEST(SameBits, ForEveryAlgorithmAndHandlingWithEveryFeature) {
  std::uint64_t seed = 0;
  for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) {
    if (!entry.description.solves(kernels::Domain::kDispatch)) continue;
    for (const Constraints constraints : kEveryHandling) {
      SCOPED_TRACE(name_of(constraints));
      const Coordinates coordinates = constraints == Constraints::kSlack ? Coordinates::kUnit : Coordinates::kNative;
      expect_same_bits_everywhere(random_case(seed, 5, kEveryFeature), {.algorithm = entry.description.name,
                                                                        .runs = 3,
                                                                        .seed = seed * 0x9E3779B97F4A7C15,
                                                                        .population = 10,
                                                                        .iterations = 5,
                                                                        .constraints = constraints,
                                                                        .coordinates = coordinates});
      ++seed;
    }
  }
}

TEST(SameBits, ForEachFeatureAlone) {
  for (unsigned feature = 1; feature < kEveryFeature; feature *= 2) {
    SCOPED_TRACE(feature);
    const Case system = random_case(feature, 7, feature);
    expect_same_bits_everywhere(system, {.runs = 2, .population = 13, .iterations = 4});
    for (const Constraints constraints : kEveryHandling) {
      expect_same_bits_everywhere(
          system, {.algorithm = "de", .runs = 2, .population = 13, .iterations = 4, .constraints = constraints});
    }
  }
}

TEST(SameBits, ForAutoOnEachBuiltInCase) {
  for (const std::string& name : builtin_case_names()) {
    SCOPED_TRACE(name);
    const Case system = builtin_case(name);
    if (system.demand.size() == 1 && system.units.size() <= 160)
      expect_same_bits_everywhere(system, {.runs = 2, .population = 16, .iterations = 4});
  }
}

TEST(SameBits, WhenAutoStartsAfresh) {
  expect_same_bits_everywhere(builtin_case("eld3"), {.runs = 3, .population = 6, .iterations = 70});
}

TEST(SameBits, ForAwkwardPopulations) {
  for (const int population : {4, 31, 33, 1025}) {
    for (const char* algorithm : {"auto", "de", "pso", "ipoa"}) {
      expect_same_bits_everywhere(builtin_case("eld6"),
                                  {.algorithm = algorithm, .runs = 2, .population = population, .iterations = 2});
    }
  }
}

/// Vectors take coordinates, random words and the loss matrix in blocks.
TEST(SameBits, ForAwkwardDimensions) {
  for (const int units : {8, 13, 43, 85}) {
    const Case system = random_case(units, units, units == 43 ? kValves | kLosses : kValves);
    for (const char* algorithm : {"de", "pso", "gwo"}) {
      expect_same_bits_everywhere(system, {.algorithm = algorithm, .runs = 1, .population = 19, .iterations = 3});
    }
  }
}

TEST(SameBits, WhereSumsAreCompensated) {
  Case system = random_case(3, 6, kValves | kZones);
  system.units.push_back({.p_min = 0, .p_max = 2e8, .cost = {0, 9, 1e-9}});
  system.demand[0] += 1e8;
  expect_same_bits_everywhere(system, {.algorithm = "de", .runs = 2, .population = 19, .iterations = 5});
}

TEST(SameBits, ForARunAloneOrInABatch) {
  const Problem problem = random_case(1, 5, kEveryFeature);
  Settings settings{.runs = 5, .first_run = 4'294'967'291, .population = 9, .iterations = 4};
  const Execution execution{.backend = has_cuda_device() ? Backend::kCuda : Backend::kCpu};
  const Result batch = solve(problem, settings, execution);
  EXPECT_NE(batch.runs[0].solution, batch.runs[1].solution);
  settings.runs = 1;
  for (const gridswarm::Run& run : batch.runs) {
    settings.first_run = run.run;
    EXPECT_TRUE(search::same_bits(solve(problem, settings, execution).runs.at(0), run));
  }
}

TEST(Threads, ShareOneLargeRunWithoutChangingIt) {
  const Problem problem = builtin_case("eld40");
  for (const char* algorithm : {"de", "ipoa"}) {
    const Settings settings{.algorithm = algorithm, .runs = 1, .population = 3001, .iterations = 5};
    const Result shared = solve(problem, settings, {.backend = Backend::kCpu, .threads = 3});
    EXPECT_TRUE(shared.processor.ends_with("3 threads"));
    EXPECT_TRUE(search::same_bits(shared, solve(problem, settings, {.backend = Backend::kCpu, .threads = 1})));
  }
}

/// About 3 MiB of runs: several waves on the 1 MiB device of one softgpu mode.
TEST(SameBitsOnCuda, ForABatchLargerThanTheDevice) {
  if (!has_cuda_device()) {
    ASSERT_EQ(std::getenv("GRIDSWARM_EXPECT_CUDA"), nullptr) << kernels::survey_cuda().why_none;
    GTEST_SKIP() << "there is no CUDA device";
  }
  expect_same_bits_everywhere(builtin_case("eld13"),
                              {.algorithm = "pso", .runs = 131, .population = 50, .iterations = 2});
}

}  // namespace
}  // namespace gridswarm::testing
