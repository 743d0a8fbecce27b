// Holds every back end of this machine to the portable CPU code, bit for bit, and then times each.
#include <fmt/format.h>

#include "host/cli/listing.hpp"
#include "host/cli/search_options.hpp"
#include "host/search/names.hpp"
#include "host/search/same_bits.hpp"
#include "kernels/backends/cuda.hpp"
#include "kernels/backends/machine.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm::cli {
namespace {

struct Place {
  std::string name;
  std::string backend;
  Execution execution;
  std::string hardware;
};

struct Probe {
  std::string label;
  Problem problem;
  Settings settings;
};

std::vector<Place> places_to_test() {
  std::vector<Place> places;
  const kernels::CudaSurvey survey = kernels::survey_cuda();
  places.reserve(survey.devices.size() + kernels::cpu_targets().size());
  if (survey.devices.empty()) notice("testing only the CPU, not CUDA: " + survey.why_none);
  for (const kernels::CudaDevice& device : survey.devices) {
    places.push_back(
        {device.name,
         "cuda",
         {.backend = Backend::kCuda, .devices = {device.number}},
         fmt::format("sm_{}, {:.0f} GiB", device.capability, static_cast<double>(device.memory_bytes) / 0x1p30)});
  }
  for (const kernels::Target* target : kernels::cpu_targets()) {
    places.push_back(
        {target->name, "cpu", {.cpu_target = target->name}, fmt::format("{} threads", kernels::cpu_cores())});
  }
  return places;
}

/// Every algorithm on a function, on valve points, fuels, zones, losses and wind, and on a few periods, with the
/// constraint handlings taken in turn.
std::vector<Probe> all_probes() {
  Case morning = builtin_case("ded5");
  morning.demand.resize(3);
  const std::pair<kernels::Domain, Case> cases[] = {{kernels::Domain::kDispatch, builtin_case("eld13")},
                                                    {kernels::Domain::kDispatch, builtin_case("eld10-fuels")},
                                                    {kernels::Domain::kDispatch, builtin_case("eld6-wind")},
                                                    {kernels::Domain::kDay, morning}};
  std::vector<Probe> probes;
  for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) {
    const char* algorithm = entry.description.name;
    Settings settings{.algorithm = algorithm, .runs = 3, .population = 21, .iterations = 12};
    if (entry.description.solves(kernels::Domain::kFunction)) {
      probes.push_back({fmt::format("{} on ackley", algorithm),
                        Function{.name = "ackley", .dimension = 7, .shift = true}, settings});
    }
    for (const auto& [domain, system] : cases) {
      if (!entry.description.solves(domain)) continue;
      const auto constraints = static_cast<Constraints>(probes.size() % search::names_of(Constraints{}).size());
      settings.constraints = constraints;
      probes.push_back(
          {fmt::format("{} on {} with {}", algorithm, system.name, search::name_of(constraints)), system, settings});
    }
  }
  return probes;
}

/// The batch grows until it takes long enough to time.
double evaluations_per_second(const char* algorithm, const char* case_name, const Execution& execution) {
  const Problem problem = builtin_case(case_name);
  for (Settings settings{.algorithm = algorithm, .runs = 2, .iterations = 200};; settings.runs *= 4) {
    const Result result = solve(problem, settings, execution);
    if (result.seconds > 0.3) return static_cast<double>(result.evaluations) / result.seconds;
  }
}

Status run_selftest(const Arguments& arguments) {
  constexpr int kCurvePoints = 100;
  const std::vector<Probe> probes = all_probes();
  std::vector<Result> expected;
  expected.reserve(probes.size());
  for (const Probe& probe : probes) {
    expected.push_back(
        solve(probe.problem, probe.settings, {.threads = 1, .cpu_target = "portable", .curve_points = kCurvePoints}));
  }
  Listing listing({"name", "backend", "hardware", "same bits", ">de, eld40", ">de, eld15", ">auto, eld40"});
  bool passed = true;
  for (Place& place : places_to_test()) {
    place.execution.curve_points = kCurvePoints;
    std::vector<std::string> failures;
    for (std::size_t k = 0; k < probes.size(); ++k) {
      if (search::same_bits(solve(probes[k].problem, probes[k].settings, place.execution), expected[k])) continue;
      failures.push_back(probes[k].label);
      notice(fmt::format("{} differs from the portable code: {}", place.name, probes[k].label));
    }
    passed = passed && failures.empty();
    const double rate = evaluations_per_second("de", "eld40", place.execution);
    const double rate_with_losses = evaluations_per_second("de", "eld15", place.execution);
    const double rate_of_auto = evaluations_per_second("auto", "eld40", place.execution);
    const auto millions = [](double value) { return fmt::format("{:.2f}", value / 1e6); };
    listing.table.add({place.name, place.backend, place.hardware,
                       fmt::format("{} of {}", probes.size() - failures.size(), probes.size()), millions(rate),
                       millions(rate_with_losses), millions(rate_of_auto)});
    listing.json.push_back({{"name", place.name},
                            {"backend", place.backend},
                            {"hardware", place.hardware},
                            {"comparisons", probes.size()},
                            {"failures", failures},
                            {"evaluations_per_second", rate},
                            {"evaluations_per_second_with_losses", rate_with_losses},
                            {"evaluations_per_second_of_auto", rate_of_auto}});
  }
  if (arguments.has("--json")) {
    print_line(text::to_text({{"passed", passed}, {"devices", listing.json}}));
  } else {
    listing.table.print();
    print_line("\nRates are in millions of evaluations a second, by gridswarm " GRIDSWARM_VERSION ".");
    print_line(passed ? "The self-test passed." : "The self-test failed.");
  }
  return passed ? kDone : kAnswerIsNo;
}

}  // namespace

Command selftest_command() {
  return {"selftest",
          "Compare every algorithm on each GPU and CPU target bit for bit, then time them",
          "gridswarm selftest",
          {},
          run_selftest};
}

}  // namespace gridswarm::cli
