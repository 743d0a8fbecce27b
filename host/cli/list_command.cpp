#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/cli/command.hpp"
#include "host/cli/function_text.hpp"
#include "host/cli/listing.hpp"
#include "kernels/backends/cuda.hpp"
#include "kernels/backends/machine.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm::cli {
namespace {

std::vector<std::string> features_of(const Case& system) {
  std::vector<std::string> features;
  const auto add_if_any = [&](const char* name, auto has) {
    if (std::ranges::any_of(system.units, has)) features.emplace_back(name);
  };
  add_if_any("valves", [](const Unit& unit) { return cases::fuels_of(unit).front().cost.valve_amplitude != 0; });
  add_if_any("fuels", [](const Unit& unit) { return !unit.fuels.empty(); });
  add_if_any("zones", [](const Unit& unit) { return !unit.zones.empty(); });
  add_if_any("ramps", [](const Unit& unit) { return unit.ramp_up || unit.ramp_down; });
  if (system.loss) features.emplace_back("losses");
  if (system.wind) features.emplace_back("wind");
  if (cases::has_emission(system)) features.emplace_back("emission");
  return features;
}

Listing list_cases() {
  Listing listing({"name", ">units", ">demand (MW)", ">reference", "status", "features"});
  for (const std::string& name : builtin_case_names()) {
    const Case system = builtin_case(name);
    const std::vector<std::string> features = features_of(system);
    const bool one_period = system.demand.size() == 1;
    const Reference& reference = system.reference.value();
    listing.table.add({name, fmt::to_string(system.units.size()),
                       one_period ? fmt::to_string(system.demand[0]) : fmt::format("{} periods", system.demand.size()),
                       fmt::format("{:.4f}", reference.cost), reference.status,
                       fmt::to_string(fmt::join(features, " "))});
    listing.json.push_back({{"name", name},
                            {"description", system.description},
                            {"source", system.source},
                            {"units", system.units.size()},
                            {"periods", system.demand.size()},
                            {"demand", one_period ? text::Json(system.demand[0]) : text::Json(system.demand)},
                            {"features", features},
                            {"reference", {{"cost", reference.cost}, {"status", reference.status}}}});
  }
  return listing;
}

Listing list_algorithms() {
  Listing listing({"name", "method", "N x T", "evaluations", "parameters"});
  for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) {
    const kernels::Description& algorithm = entry.description;
    const bool fixed_size = entry.default_size == nullptr;
    const std::string size =
        fixed_size ? fmt::format("{} x {}", algorithm.population, algorithm.iterations) : "by dimension";
    // `auto` is listed once, although it is another method on a day and on a function.
    if (!listing.json.empty() && listing.json.back()["name"] == algorithm.name) {
      const char* problem = algorithm.domain == kernels::Domain::kDay ? "day" : "function";
      listing.table.add({"", fmt::format("On a {}: {}", problem, algorithm.title), size, "N"});
      listing.json.back()[fmt::format("description_on_a_{}", problem)] = algorithm.title;
      continue;
    }
    std::string defaults;
    text::Json parameters = text::Json::array();
    for (const kernels::Parameter& parameter : entry.parameters()) {
      defaults += fmt::format("{}={} ", parameter.name, parameter.value);
      parameters.push_back({{"name", parameter.name},
                            {"default", parameter.value},
                            {"min", parameter.least},
                            {"max", parameter.most},
                            {"description", parameter.meaning}});
    }
    listing.table.add({algorithm.name, algorithm.title, size, algorithm.evaluations_per_generation, defaults});
    listing.json.push_back({{"name", algorithm.name},
                            {"description", algorithm.title},
                            {"source", algorithm.source},
                            {"population", fixed_size ? text::Json(algorithm.population) : text::Json()},
                            {"iterations", fixed_size ? text::Json(algorithm.iterations) : text::Json()},
                            {"evaluations_per_generation", algorithm.evaluations_per_generation},
                            {"parameters", parameters}});
  }
  return listing;
}

Listing list_devices() {
  Listing listing({"name", "backend", "chosen with", "details"});
  const kernels::CudaSurvey survey = kernels::survey_cuda();
  if (survey.devices.empty()) notice("no CUDA device: " + survey.why_none);
  for (const kernels::CudaDevice& device : survey.devices) {
    listing.table.add({device.name, "cuda", fmt::format("--devices {}", device.number),
                       fmt::format("{} MiB, compute capability {}.{}", device.memory_bytes >> 20,
                                   device.capability / 10, device.capability % 10)});
    listing.json.push_back(
        {{"name", device.name}, {"backend", "cuda"}, {"device", device.number}, {"memory_bytes", device.memory_bytes}});
  }
  for (const kernels::Target* target : kernels::cpu_targets()) {
    listing.table.add({target->name, "cpu", fmt::format("--cpu-target {}", target->name),
                       fmt::format("{} threads", kernels::cpu_cores())});
    listing.json.push_back({{"name", target->name}, {"backend", "cpu"}, {"threads", kernels::cpu_cores()}});
  }
  return listing;
}

Listing listing_of(const std::string& what) {
  if (what == "cases") return list_cases();
  if (what == "algorithms") return list_algorithms();
  if (what == "functions") return list_functions();
  if (what == "devices") return list_devices();
  throw InputError(fmt::format("list takes cases, algorithms, functions or devices; got '{}'", what));
}

Status run_list(const Arguments& arguments) {
  const Listing listing = listing_of(*arguments.text("WHAT"));
  if (arguments.has("--json")) {
    print_line(text::to_text(listing.json));
  } else {
    listing.table.print();
  }
  return kDone;
}

}  // namespace

Command list_command() {
  return {"list",
          "List what is available, with parameters and defaults",
          "gridswarm list algorithms",
          {{"WHAT", "", "cases, algorithms, functions or devices", Option::Count::kRequired}},
          run_list};
}

}  // namespace gridswarm::cli
