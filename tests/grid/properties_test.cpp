// Random mixes of all features. CTest also runs the suites named SameBits* under softgpu.
#include <gmock/gmock.h>

#include <algorithm>

#include "gridswarm/prove.hpp"
#include "host/case/evaluator.hpp"
#include "host/case/plain.hpp"
#include "host/search/kernel_value.hpp"
#include "kernels/registry/registry.hpp"
#include "tests/search/every_backend.hpp"
#include "tests/support/random_grid.hpp"

namespace gridswarm::testing {
namespace {

const std::map<std::string, double> kLittleWork = {{"work", 2}};

std::vector<std::string> named_algorithms() {
  std::vector<std::string> names;
  for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) {
    if (entry.description.domain == kernels::Domain::kAnyProblem) names.emplace_back(entry.description.name);
  }
  return names;
}

TEST(RandomGrids, AreNeverRefusedAndGiveFeasibleResultsAboveTheBound) {
  const std::vector<std::string> names = named_algorithms();
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const auto [system, schedule] = random_mix(seed);
    const Assessment made = check(system, schedule);
    ASSERT_TRUE(made.feasible) << made.violations[0].message;
    const Proof proof = prove(system, {.step_limit = 1'000'000});
    EXPECT_LE(proof.lower_bound, made.cost);
    Settings of_auto{.runs = 1, .population = 8, .iterations = 10};
    if (system.demand.size() > 1) of_auto.parameters = kLittleWork;
    const Settings named{.algorithm = names[seed % names.size()],
                         .runs = 2,
                         .population = 9,
                         .iterations = 6,
                         .constraints = static_cast<Constraints>(seed % 3)};
    for (const Settings& settings : {of_auto, named}) {
      for (const gridswarm::Run& run : solve(system, settings).runs) {
        EXPECT_TRUE(check(system, run.solution).feasible) << settings.algorithm;
        EXPECT_GE(run.cost, proof.lower_bound) << settings.algorithm;
      }
    }
  }
}

/// The kernel's own value of a schedule, after its repair.
double repaired_value(const Problem& problem, const Settings& given, const std::vector<double>& schedule) {
  const Settings settings = resolve(problem, given);
  const kernels::Description& algorithm = kernels::find_algorithm("de", kernels::Domain::kDay)->description;
  return search::kernel_value(search::prepare_problem(problem, settings, algorithm), Precision::kDouble, schedule);
}

TEST(RandomGrids, HaveKernelsThatLeaveAFeasibleScheduleAloneAndPriceItRightly) {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const auto [system, schedule] = random_mix(seed);
    if (!cases::has_grid_features(system)) continue;
    const double cost = check(system, schedule).cost;
    for (const Constraints constraints : {Constraints::kProportional, Constraints::kPenalty}) {
      // Forecasts are followed by cubics, to about this much.
      EXPECT_NEAR(repaired_value(system, {.algorithm = "de", .constraints = constraints}, schedule), cost, 0.01);
    }
  }
}

/// Tries every schedule in which all outputs but the first lie on a coarse grid, and the first closes the balance.
double cheapest_on_a_grid(const Case& system, int steps) {
  const cases::Evaluator evaluator(system);
  const std::size_t width = evaluator.layout.width();
  std::vector<double> schedule(width * system.demand.size());
  double least = limits::kInfinity;
  const auto visit = [&](const auto& self, std::size_t cell) -> void {
    if (cell > 0 && cell % width == 0) {
      const auto period = std::span(schedule).subspan(cell - width, width);
      period[0] = system.demand[cell / width - 1];
      for (std::size_t k = 1; k < evaluator.layout.power_outputs(); ++k) period[0] -= period[k];
      const limits::Interval range = cases::output_limits(system, {}, cell / width - 1);
      if (!range.holds(period[0])) return;
    }
    if (cell == schedule.size()) {
      const Assessment verdict = evaluator.assess(schedule);
      least = verdict.feasible ? std::min(least, verdict.cost) : least;
      return;
    }
    if (cell % width == 0) return self(self, cell + 1);
    const OutputSource source = evaluator.layout.source(cell % width);
    const limits::Interval range = cases::output_limits(system, source, cell / width);
    if (source.kind == OutputKind::kHeatUnit) {
      schedule[cell] = system.heat_demand[cell / width];
      for (std::size_t k = 0; k < system.chp_units.size(); ++k) schedule[cell] -= schedule[cell - 1 - k];
      return self(self, cell + 1);
    }
    for (int k = source.kind == OutputKind::kUnit && system.units[source.index].commitment ? -1 : 0; k <= steps; ++k) {
      schedule[cell] = k < 0 ? 0 : range.low + range.width() * k / steps;
      self(self, cell + 1);
    }
  };
  visit(visit, 0);
  return least;
}

void expect_no_worse_than_brute_force(int units, int periods, unsigned features, unsigned grid_features, int steps) {
  int compared = 0;
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    SCOPED_TRACE(seed);
    const Case system = random_grid(seed, units, periods, features, grid_features).system;
    const double brute = cheapest_on_a_grid(system, steps);
    compared += brute < limits::kInfinity ? 1 : 0;
    const Proof proof = prove(system, {.step_limit = 5'000'000});
    EXPECT_LE(proof.lower_bound, brute);
    EXPECT_LE(proof.cost.value(), brute + 0.001);
  }
  EXPECT_GE(compared, 8);
}

TEST(BruteForce, BeatsNoProofOfADayWithValvePointsZonesAndRamps) {
  expect_no_worse_than_brute_force(2, 3, kValves | kSmoothUnits | kZones | kFuels | kRamps, 0, 20);
}

TEST(BruteForce, BeatsNoProofOfACommitment) {
  expect_no_worse_than_brute_force(2, 4, kValves | kSmoothUnits | kRamps,
                                   kCommitment | kReserve | kOutages | kShortPeriods, 8);
  expect_no_worse_than_brute_force(3, 3, 0, kCommitment | kReserve, 3);
}

TEST(BruteForce, BeatsNoProofWithHeat) { expect_no_worse_than_brute_force(1, 1, kValves | kZones, kHeat, 11); }

TEST(SameBitsOnGrids, ForEveryAlgorithm) {
  std::uint64_t turn = 0;
  for (const std::string& name : named_algorithms()) {
    ++turn;
    const unsigned left_out = turn % 2 == 0 ? kNetwork : 0U;
    expect_same_bits_everywhere(random_grid(turn, 3, 3, kEveryFeature, kEveryGridFeature - left_out).system,
                                {.algorithm = name,
                                 .runs = 1,
                                 .population = 9,
                                 .iterations = 2,
                                 .constraints = static_cast<Constraints>(turn / 2 % 4)});
  }
}

TEST(SameBitsOnGrids, ForAutoAndTwoObjectivesWithEachFeature) {
  for (unsigned feature = 2; feature < kEveryGridFeature; feature *= 2) {
    SCOPED_TRACE(feature);
    const Case system = random_grid(feature, 4, 4, kValves | kZones | kRamps | kEmissionCap, feature).system;
    expect_same_bits_everywhere(system, {.runs = 1, .population = 9, .iterations = 2, .parameters = {{"work", 0}}});
    expect_same_bits_everywhere(
        system, {.algorithm = "nsga2", .runs = 1, .population = 12, .iterations = 2, .against = Objective::kEmission});
  }
}

}  // namespace
}  // namespace gridswarm::testing
