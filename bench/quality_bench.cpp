// How often `auto` ends within 0.01 of the proven optimum, with default settings.
//
//   quality_bench builtin RUNS            each one-period built-in case
//   quality_bench demands RUNS CASES      each of them at CASES other demands
//   quality_bench copies RUNS CASES       systems made of several copies of one, at CASES demands
//   quality_bench random RUNS CASES       CASES random systems of each kind and size
//
// A further word keeps only the rows whose label contains it.
#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "gridswarm/error.hpp"
#include "gridswarm/prove.hpp"
#include "gridswarm/solve.hpp"
#include "host/case/outputs.hpp"
#include "host/case/plain.hpp"
#include "tests/support/random_case.hpp"

namespace {

using namespace gridswarm;
using namespace gridswarm::testing;

constexpr double kTolerance = 0.01;
constexpr std::int64_t kProofSteps = 50'000'000;

struct Row {
  std::string label;
  std::vector<Case> cases;
};

std::vector<Row> builtin_rows(int other_demands) {
  std::vector<Row> rows;
  for (const std::string& name : builtin_case_names()) {
    Case system = builtin_case(name);
    if (system.demand.size() > 1) continue;
    if (other_demands > 0 && (cases::has_grid_features(system) || system.units.size() > 160)) continue;
    rows.push_back({name, {}});
    if (other_demands == 0) rows.back().cases.push_back(system);
    double low = 0;
    double high = 0;
    for (const Unit& unit : system.units) {
      low += cases::first_period_window(unit).low;
      high += cases::first_period_window(unit).high;
    }
    Random random(system.units.size());
    for (int k = 0; k < other_demands; ++k) {
      system.demand = {low + (high - low) * (0.03 + 0.9 * (k + random.uniform(0, 1)) / other_demands)};
      rows.back().cases.push_back(system);
    }
  }
  return rows;
}

/// The literature makes its large systems by copying small ones.
std::vector<Row> copied_rows(int demands) {
  std::vector<Row> rows;
  for (const auto& [name, copies] : {std::pair{"eld13", 6}, {"eld40", 4}, {"eld10-fuels", 8}}) {
    const Case original = builtin_case(name);
    Case system;
    for (int k = 0; k < copies; ++k)
      system.units.insert(system.units.end(), original.units.begin(), original.units.end());
    rows.push_back({fmt::format("{} x {}", name, copies), {}});
    for (int k = 0; k < demands; ++k) {
      system.demand = {copies * original.demand[0] * (1 - 0.3 * k / demands)};
      rows.back().cases.push_back(system);
    }
  }
  return rows;
}

std::vector<Row> random_rows(int count) {
  const std::pair<const char*, unsigned> kinds[] = {
      {"valves", kValves},
      {"valves+smooth", kValves | kSmoothUnits},
      {"valves+losses", kValves | kLosses},
      {"valves+fuels", kValves | kFuels},
      {"zones+ramps+losses+wind", kZones | kRamps | kLosses | kWind},
      {"losses+caps", kLosses | kUnitCaps | kEmissionCap},
      {"valves+caps", kValves | kEmissionCap},
      {"everything", kEveryFeature},
  };
  std::vector<Row> rows;
  for (const auto& [label, features] : kinds) {
    for (const int units : {6, 15, 40, 80}) {
      rows.push_back({fmt::format("{} {}", label, units), {}});
      for (int k = 0; k < count; ++k) rows.back().cases.push_back(random_case(1000 * units + k, units, features));
    }
  }
  return rows;
}

std::vector<Row> rows_for(const std::string& mode, int count) {
  if (mode == "builtin") return builtin_rows(0);
  if (mode == "demands") return builtin_rows(count);
  if (mode == "copies") return copied_rows(count);
  if (mode == "random") return random_rows(count);
  throw InputError("the first word must be builtin, demands, copies or random");
}

void measure(const Row& row, const Settings& settings) {
  std::int64_t hits = 0;
  std::int64_t fewest_hits = settings.runs;
  int unproved = 0;
  double worst_excess = 0;
  double seconds = 0;
  for (const Case& system : row.cases) {
    const Result result = solve(system, settings);
    // Where the proof does not close, the best that either has found stands in for the optimum.
    const Proof proof =
        prove(system, {.step_limit = kProofSteps, .start = result.runs.at(result.best.value()).solution});
    unproved += proof.status == ProofStatus::kOptimal ? 0 : 1;
    const double optimum = proof.cost.value();
    const auto near = std::ranges::count_if(
        result.runs, [&](const Run& run) { return run.feasible && run.cost <= optimum + kTolerance; });
    hits += near;
    fewest_hits = std::min(fewest_hits, near);
    worst_excess = std::max(worst_excess, result.summary->worst - optimum);
    seconds += result.seconds;
  }
  const auto runs = static_cast<double>(settings.runs);
  const auto all_runs = runs * static_cast<double>(row.cases.size());
  fmt::print("{:28}{:10.1f}{:14.1f}{:14.4f}{:10}{:10.1f}\n", row.label, 100 * static_cast<double>(hits) / all_runs,
             100 * static_cast<double>(fewest_hits) / runs, worst_excess, unproved, 1000 * seconds / all_runs);
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const std::string mode = words.empty() ? "builtin" : words[0];
  const Settings settings{.runs = words.size() > 1 ? std::stoi(words[1]) : 1000};
  const int count = words.size() > 2 ? std::stoi(words[2]) : 10;
  fmt::print("{:28}{:>10}{:>14}{:>14}{:>10}{:>10}\n", "", "% of runs", "hardest case", "worst excess", "unproved",
             "ms a run");
  for (const Row& row : rows_for(mode, count)) {
    if (words.size() < 4 || row.label.find(words[3]) != std::string::npos) measure(row, settings);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "quality_bench: %s\n", error.what());
  return 1;
}
