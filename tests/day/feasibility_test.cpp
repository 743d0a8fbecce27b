// Every schedule is judged by the plain evaluator, which shares no code with the repair.
#include <gmock/gmock.h>

#include "gridswarm/error.hpp"
#include "gridswarm/solve.hpp"
#include "host/case/plain.hpp"
#include "kernels/registry/registry.hpp"
#include "tests/support/random_day.hpp"

namespace gridswarm::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr Constraints kRepairs[] = {Constraints::kProportional, Constraints::kSlack, Constraints::kCorner};

void expect_feasible_runs(const Case& system, const Settings& settings) {
  const Result result = solve(system, settings, {.backend = Backend::kCpu, .threads = 1});
  ASSERT_EQ(std::ssize(result.runs), settings.runs);
  for (const gridswarm::Run& run : result.runs) {
    EXPECT_TRUE(cases::assess(system, run.solution).feasible) << settings.algorithm << ", run " << run.run;
  }
}

/// A run of no generations returns a random point as the repair left it.
void expect_every_repair_to_work(const Case& system) {
  for (const Constraints repair : kRepairs) {
    expect_feasible_runs(system,
                         {.algorithm = "de", .runs = 6, .population = 4, .iterations = 0, .constraints = repair});
  }
  expect_feasible_runs(system, {.algorithm = "pso", .runs = 1, .population = 8, .iterations = 6});
  expect_feasible_runs(system, {.runs = 1, .population = 4, .iterations = 12, .parameters = {{"work", 1}}});
}

auto refusal(const Case& system) {
  return [system] { solve(system, {.runs = 1, .iterations = 1}, {.backend = Backend::kCpu}); };
}

/// A cheap unit that is quick, and a dear one that is slow.
Case two_units(std::vector<double> demand) {
  Case system{.demand = std::move(demand)};
  system.units.push_back({.p_min = 0, .p_max = 100, .cost = {0, 1, 0}});
  system.units.push_back({.p_min = 0, .p_max = 100, .cost = {0, 10, 0}, .ramp_up = 20, .ramp_down = 20});
  return system;
}

TEST(DayFeasibility, EveryAlgorithmOnTheBuiltInDays) {
  for (const char* name : {"ded5", "ded10"}) {
    for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) {
      if (!entry.description.solves(kernels::Domain::kDay)) continue;
      for (const Constraints repair : kRepairs) {
        expect_feasible_runs(
            builtin_case(name),
            {.algorithm = entry.description.name, .runs = 2, .population = 8, .iterations = 6, .constraints = repair});
      }
    }
  }
}

TEST(DayFeasibility, RandomDaysThatCanBeMetAreMet) {
  for (int seed = 0; seed < 160; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int units = random.integer(1, 9);
    const int periods = random.integer(2, 26);
    const auto features = static_cast<unsigned>(random.integer(0, kEveryFeature));
    expect_every_repair_to_work(
        random_day(seed, units, periods, features, seed % 2 == 0 ? Pace::kGentle : Pace::kSteep));
  }
}

TEST(DayFeasibility, ASteepDayOfTwoUnitsWithLossesUnderACap) {
  expect_every_repair_to_work(random_day(121, 2, 26, 637, Pace::kSteep));
}

TEST(DayFeasibility, AMonthIsSolvedInStretches) {
  expect_every_repair_to_work(random_day(5, 4, 720, kValves | kRamps | kWind));
}

TEST(DayFeasibility, ARiseIsPreparedForFromTheFirstPeriod) {
  // The last demand needs all of both units, so the slow one must climb at full speed throughout.
  const Case system = two_units({60, 60, 60, 90, 200});
  for (const char* algorithm : {"auto", "de"}) {
    const Result result = solve(system, {.algorithm = algorithm, .runs = 1, .iterations = 200});
    ASSERT_TRUE(result.best);
    EXPECT_NEAR(result.runs[0].cost, 470 + 9 * (20 + 40 + 60 + 80 + 100), 1e-4) << algorithm;
  }
}

TEST(DayRefusal, NamesAPeriodBeyondTheCapacity) {
  EXPECT_THAT(refusal(two_units({100, 100, 201})),
              ThrowsMessage<InfeasibleError>(AllOf(HasSubstr("period 3"), HasSubstr("201"))));
}

TEST(DayRefusal, NamesThePeriodThatTheRampsCannotReachAndWhatTheyCan) {
  EXPECT_THAT(
      refusal(two_units({90, 30, 60, 171, 100})),
      ThrowsMessage<InfeasibleError>(AllOf(HasSubstr("period 4"), HasSubstr("ramp"), HasSubstr("at most 170"))));
  EXPECT_THAT(refusal(two_units({190, 69})),
              ThrowsMessage<InfeasibleError>(AllOf(HasSubstr("period 2"), HasSubstr("no less than 70"))));
}

TEST(DayRefusal, NamesAZoneThatIsWiderThanARamp) {
  Case system = two_units({30, 60, 100, 140, 170});
  system.units[1].zones = {{40, 65}};
  EXPECT_THAT(refusal(system), ThrowsMessage<InfeasibleError>(AllOf(HasSubstr("period 5"), HasSubstr("zones"))));
}

}  // namespace
}  // namespace gridswarm::testing
