// `auto` and the proof on random cases with coupling rows, and on small random days.
//
//   grid_bench mixes FIRST COUNT     mixes of all features: anything wrong, and how often the optimum is reached
//   grid_bench days FIRST COUNT      small days with zones, wind, losses and negative prices
//
// With the word `show` for COUNT, it prints the first case as a case file.
#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "gridswarm/error.hpp"
#include "gridswarm/prove.hpp"
#include "gridswarm/solve.hpp"
#include "tests/support/random_day.hpp"
#include "tests/support/random_grid.hpp"

namespace {

using namespace gridswarm;
using namespace gridswarm::testing;

constexpr double kTolerance = 0.01;

Case small_day(std::uint64_t seed) {
  Random random(seed);
  const int units = random.integer(3, 6);
  const int periods = random.integer(2, 6);
  Case system =
      random_day(seed, units, periods, kZones | kWind | kLosses | kRamps, seed % 2 == 0 ? Pace::kGentle : Pace::kSteep);
  for (Unit& unit : system.units) unit.cost.c1 *= random.chance(0.5) ? -1 : 1;
  return system;
}

struct Tally {
  int cases = 0;
  int wrong = 0;
  int proved = 0;
  std::int64_t runs = 0;
  std::int64_t hits = 0;

  void add(std::uint64_t seed, const Case& system) try {
    ++cases;
    const Result result = solve(system, {.runs = 4, .iterations = 100});
    const Result plain = solve(
        system, {.algorithm = "de", .runs = 2, .iterations = 20, .constraints = static_cast<Constraints>(seed % 3)});
    const Proof proof = prove(system, {.step_limit = 100'000'000});
    const double least = std::min({result.summary.value().best, plain.summary.value().best, proof.cost.value()});
    const auto is_infeasible = [](const Run& run) { return !run.feasible; };
    if (proof.lower_bound > least || std::ranges::any_of(result.runs, is_infeasible) ||
        std::ranges::any_of(plain.runs, is_infeasible)) {
      throw Error(fmt::format("a run is infeasible, or the bound {} is above {}", proof.lower_bound, least));
    }
    proved += proof.status == ProofStatus::kOptimal ? 1 : 0;
    runs += std::ssize(result.runs);
    hits += std::ranges::count_if(result.runs, [least](const Run& run) { return run.cost <= least + kTolerance; });
    if (proof.status != ProofStatus::kOptimal || result.summary->worst > least + kTolerance) {
      fmt::print("seed {}: gap {:.4f}, worst run {:.4f} above the best; {}\n", seed, least - proof.lower_bound,
                 result.summary->worst - least, proof.reason);
    }
  } catch (const std::exception& error) {
    ++wrong;
    fmt::print("seed {}: WRONG: {}\n", seed, error.what());
  }
};

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const std::string mode = words.empty() ? "mixes" : words[0];
  const std::uint64_t first = words.size() > 1 ? std::stoull(words[1]) : 0;
  if (words.size() > 2 && words[2] == "show") {
    fmt::print("{}", case_to_json(mode == "days" ? small_day(first) : random_mix(first).system));
    return 0;
  }
  if (mode != "mixes" && mode != "days") throw InputError("the first word must be mixes or days");
  Tally tally;
  for (std::uint64_t seed = first; seed < first + (words.size() > 2 ? std::stoull(words[2]) : 500); ++seed) {
    tally.add(seed, mode == "days" ? small_day(seed) : random_mix(seed).system);
    std::fflush(stdout);
  }
  fmt::print("{} cases: {} wrong, {} proved; {} of {} runs within {} of the best\n", tally.cases, tally.wrong,
             tally.proved, tally.hits, tally.runs, kTolerance);
  return tally.wrong == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "grid_bench: %s\n", error.what());
  return 1;
}
