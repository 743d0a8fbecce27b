// `auto` on cases with several periods, with default settings unless said.
//
//   day_bench builtin RUNS          ded5 and ded10, against the proven bound
//   day_bench copies RUNS           copies of ded10 as one system: the cost of a copy, and the time for a variable
//   day_bench random RUNS CASES     CASES random days of each kind: how far the runs are from their best and the bound
//
// A further word keeps only the kinds whose label contains it.
#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "gridswarm/error.hpp"
#include "gridswarm/prove.hpp"
#include "gridswarm/solve.hpp"
#include "tests/support/random_day.hpp"

namespace {

using namespace gridswarm;
using namespace gridswarm::testing;

double bound_of(const Case& system, const Result& result, std::int64_t steps) {
  return prove(system, {.step_limit = steps, .start = result.runs.at(result.best.value()).solution}).lower_bound;
}

void builtin_days(const Settings& settings) {
  fmt::print("{:8}{:>14}{:>14}{:>14}{:>14}{:>10}{:>10}\n", "", "best", "median", "worst", "bound", "gap %", "seconds");
  for (const char* name : {"ded5", "ded10"}) {
    const Case system = builtin_case(name);
    const Result result = solve(system, settings);
    const Summary& costs = result.summary.value();
    const double bound = bound_of(system, result, 500'000'000);
    fmt::print("{:8}{:14.2f}{:14.2f}{:14.2f}{:14.2f}{:10.3f}{:10.1f}\n", name, costs.best, costs.median, costs.worst,
               bound, 100 * (costs.best / bound - 1), result.seconds);
  }
}

void copied_days(const Settings& settings) {
  fmt::print("{:>10}{:>14}{:>14}{:>24}{:>8}\n", "variables", "best a copy", "worst a copy", "ns a variable: auto",
             "de");
  for (const int copies : {1, 2, 5, 10}) {
    const Case system = copies_of(builtin_case("ded10"), copies);
    const auto variables = static_cast<double>(system.units.size() * system.demand.size());
    const auto nanoseconds = [&](const Result& result) {
      return 1e9 * result.seconds / static_cast<double>(result.evaluations) / variables;
    };
    const Execution one_core{.backend = Backend::kCpu, .threads = 1};
    const Result result = solve(system, settings, one_core);
    const Result of_de = solve(system, {.algorithm = "de", .runs = settings.runs, .iterations = 300}, one_core);
    fmt::print("{:10}{:14.2f}{:14.2f}{:24.1f}{:8.1f}\n", variables, result.summary.value().best / copies,
               result.summary->worst / copies, nanoseconds(result), nanoseconds(of_de));
  }
}

void random_days(const Settings& settings, int count, const std::string& filter) {
  const std::pair<std::string, unsigned> kinds[] = {
      {"losses+wind+cap", kLosses | kWind | kEmissionCap},
      {"zones", kZones},
      {"zones+losses+wind", kZones | kLosses | kWind | kRamps},
      {"fuels", kFuels},
      {"valves", kValves},
      {"valves+smooth+losses", kValves | kSmoothUnits | kLosses},
      {"valves+fuels+zones", kValves | kFuels | kZones},
      {"everything", kEveryFeature},
  };
  fmt::print("{:26}{:>26}{:>12}{:>22}\n", "parts per million", "median above the best", "worst",
             "best above the bound");
  for (const auto& [label, features] : kinds) {
    if (label.find(filter) == std::string::npos) continue;
    for (const int units : {6, 15}) {
      double median = 0;
      double worst = 0;
      double gap = 0;
      for (int k = 0; k < count; ++k) {
        const Case system = random_day(100 * units + k, units, 24, features, k % 2 == 0 ? Pace::kGentle : Pace::kSteep);
        const Result result = solve(system, settings);
        const Summary& costs = result.summary.value();
        median += 1e6 * (costs.median / costs.best - 1) / count;
        worst = std::max(worst, 1e6 * (costs.worst / costs.best - 1));
        gap += 1e6 * (costs.best / bound_of(system, result, 10'000'000) - 1) / count;
      }
      fmt::print("{:22}{:4}{:26.1f}{:12.1f}{:22.1f}\n", label, units, median, worst, gap);
      std::fflush(stdout);
    }
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const std::string mode = words.empty() ? "builtin" : words[0];
  const Settings settings{.runs = words.size() > 1 ? std::stoi(words[1]) : 32};
  if (mode == "builtin") {
    builtin_days(settings);
  } else if (mode == "copies") {
    copied_days(settings);
  } else if (mode == "random") {
    random_days(settings, words.size() > 2 ? std::stoi(words[2]) : 2, words.size() > 3 ? words[3] : "");
  } else {
    throw InputError("the first word must be builtin, copies or random");
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "day_bench: %s\n", error.what());
  return 1;
}
