// The proof alone, with no dispatch to start from. proof_vs_scip.py sets these times beside SCIP's.
#include <benchmark/benchmark.h>

#include <string>

#include "gridswarm/prove.hpp"
#include "host/case/outputs.hpp"
#include "tests/support/random_case.hpp"

namespace gridswarm {
namespace {

void time_proof(benchmark::State& state, const Case& system) {
  Proof proof;
  while (state.KeepRunning()) proof = prove(system, {.time_limit = 60});
  state.counters["closed"] = proof.status == ProofStatus::kOptimal ? 1 : 0;
  state.counters["nodes"] = static_cast<double>(proof.nodes);
  state.counters["cost"] = proof.cost.value_or(0);
  state.counters["bound"] = proof.lower_bound;
}

benchmark::internal::Benchmark* add(const std::string& name, const Case& system) {
  return benchmark::RegisterBenchmark(name.c_str(), time_proof, system)->Unit(benchmark::kMillisecond);
}

void add_all() {
  for (const std::string& name : builtin_case_names()) {
    const Case system = builtin_case(name);
    if (system.demand.size() == 1 && !cases::has_grid_features(system) && system.units.size() <= 140)
      add("case/" + name, system)->MinTime(0.1);
  }
  const Case eld40 = builtin_case("eld40");
  Case copies = eld40;
  for (int k = 1; k < 16; ++k) copies.units.insert(copies.units.end(), eld40.units.begin(), eld40.units.end());
  copies.demand[0] *= 16;
  add("copies/eld40x16", copies)->MinTime(0.1);
  for (const int units : {8, 16, 32, 64}) {
    for (int seed = 0; seed < 25; ++seed) {
      const std::string place = std::to_string(units) + "/" + std::to_string(seed);
      add("valves/" + place, testing::random_case(seed, units, testing::kValves))->Iterations(1);
      // Smooth units would make it easier: they absorb what the valve points leave over.
      const unsigned features = testing::kEveryFeature - testing::kSmoothUnits;
      add("every-feature/" + place, testing::random_case(seed, units, features))->Iterations(1);
    }
  }
}

}  // namespace
}  // namespace gridswarm

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  gridswarm::add_all();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
