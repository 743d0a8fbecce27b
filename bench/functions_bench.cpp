// Evaluations a second on one core: CEC 2022 at D = 20, and CEC 2013 at D = 30 beside pagmo2 on the same points.
// The data is found as `gridswarm solve` finds it, so set GRIDSWARM_CEC_DATA.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cmath>
#include <map>
#include <pagmo/problems/cec2013.hpp>
#include <random>

#include "tests/functions/fixed_population.hpp"

namespace {

using namespace gridswarm;
using Points = std::vector<std::vector<double>>;

constexpr int kPoints = 64;

Points random_points(int dimension) {
  std::mt19937_64 random(1);
  Points points(kPoints, std::vector<double>(dimension));
  for (std::vector<double>& point : points) {
    for (double& x : point) x = std::uniform_real_distribution(-100.0, 100.0)(random);
  }
  return points;
}

/// Benchmarks are named SUITE/EVALUATOR/NUMBER.
template <class Evaluate>
void add(const std::string& group, int number, const Evaluate& evaluate) {
  benchmark::RegisterBenchmark(fmt::format("{}/F{}", group, number).c_str(), [evaluate](benchmark::State& state) {
    for ([[maybe_unused]] auto round : state) evaluate();
    state.SetItemsProcessed(state.iterations() * kPoints);
  })->MinTime(0.03);
}

void add_suite(int year, int count, int dimension) {
  const Points points = random_points(dimension);
  for (int number = 1; number <= count; ++number) {
    const functions::Instance instance = functions::instantiate({fmt::format("cec{}:{}", year, number), dimension});
    for (const kernels::Target* target : kernels::cpu_targets()) {
      const auto population = std::make_shared<testing::FixedPopulation>(instance, points, *target);
      add(fmt::format("cec{}/{}", year, target->name), number,
          [population] { benchmark::DoNotOptimize(population->evaluate().data()); });
    }
    if (year != 2013) continue;
    add("cec2013/pagmo2", number, [points, problem = pagmo::cec2013(number, dimension)] {
      for (const std::vector<double>& point : points) benchmark::DoNotOptimize(problem.fitness(point));
    });
  }
}

class GeometricMeans : public benchmark::ConsoleReporter {
 public:
  GeometricMeans() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const std::string& name = run.run_name.function_name;
      rates_[name.substr(0, name.rfind('/'))].push_back(run.counters.at("items_per_second"));
    }
  }

  void Finalize() override {
    fmt::print("\nGeometric means, in million evaluations a second of CPU time\n");
    for (const auto& [group, rates] : rates_) {
      fmt::print("{:<18}{:>8.3f}", group, mean(rates) / 1e6);
      if (const auto pagmo = rates_.find("cec2013/pagmo2"); pagmo != rates_.end() && group.starts_with("cec2013")) {
        fmt::print("{:>8.1f} times pagmo2", mean(rates) / mean(pagmo->second));
      }
      fmt::print("\n");
    }
  }

 private:
  static double mean(const std::vector<double>& rates) {
    double logs = 0;
    for (const double rate : rates) logs += std::log(rate);
    return std::exp(logs / static_cast<double>(rates.size()));
  }

  std::map<std::string, std::vector<double>> rates_;
};

}  // namespace

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  add_suite(2022, 12, 20);
  add_suite(2013, 28, 30);
  GeometricMeans reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
