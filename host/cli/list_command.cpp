#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gridswarm/export.hpp"
#include "host/cli/command.hpp"
#include "host/cli/terminal.hpp"

namespace gridswarm::cli {
namespace {

TerminalTable table_of(const std::vector<CaseInfo>& list) {
  TerminalTable table({"name", ">units", ">demand (MW)", ">reference", "status", "features"});
  for (const auto& [system, features] : list) {
    const std::size_t periods = system.demand.size();
    const std::optional<Reference>& reference = system.reference;
    table.add({system.name, fmt::to_string(system.units.size()),
               periods == 1 ? fmt::to_string(system.demand[0]) : fmt::format("{} periods", periods),
               reference ? fmt::format("{:.4f}", reference->cost) : "", reference ? reference->status : "",
               fmt::to_string(fmt::join(features, " "))});
  }
  return table;
}

TerminalTable table_of(const std::vector<AlgorithmInfo>& list) {
  const auto size_of = [](const auto& method) {
    return method.population ? fmt::format("{} x {}", *method.population, *method.iterations) : "by dimension";
  };
  TerminalTable table({"name", "method", "N x T", "evaluations", "parameters"});
  for (const AlgorithmInfo& algorithm : list) {
    std::string defaults;
    for (const ParameterInfo& parameter : algorithm.parameters) {
      defaults += fmt::format("{}={} ", parameter.name, parameter.default_value);
    }
    table.add(
        {algorithm.name, algorithm.description, size_of(algorithm), algorithm.evaluations_per_generation, defaults});
    for (const AlgorithmVariant& variant : algorithm.variants) {
      table.add({"", fmt::format("On a {}: {}", variant.problem_kind, variant.description), size_of(variant), "N"});
    }
  }
  return table;
}

TerminalTable table_of(const std::vector<FunctionInfo>& list) {
  TerminalTable table({"name", "or", "function", ">dimension", "others", "bounds", ">minimum", "--shift"});
  for (const FunctionInfo& function : list) {
    std::vector<int> others = function.dimensions;
    std::erase(others, function.dimension);
    std::string bounds;
    for (std::size_t j = 0; j < function.lower.size(); ++j) {
      bounds += fmt::format("{}[{}, {}]", j == 0 ? "" : " x ", function.lower[j], function.upper[j]);
    }
    table.add({function.name, function.id == function.name ? "" : function.id, function.description,
               fmt::to_string(function.dimension),
               function.dimensions.empty() ? "any" : fmt::to_string(fmt::join(others, " ")), bounds,
               fmt::format("{:.10g}", function.known_minimum), function.shiftable ? "moves it" : ""});
  }
  return table;
}

TerminalTable table_of(const std::vector<DeviceInfo>& list) {
  TerminalTable table({"name", "backend", "chosen with", "details"});
  for (const DeviceInfo& device : list) {
    if (device.backend == Backend::kCuda) {
      table.add({device.name, "cuda", fmt::format("--devices {}", device.number),
                 fmt::format("{} MiB, compute capability {}.{}", device.memory_bytes >> 20,
                             device.compute_capability / 10, device.compute_capability % 10)});
    } else {
      table.add({device.name, "cpu", "--cpu-target " + device.name, fmt::format("{} threads", device.threads)});
    }
  }
  return table;
}

Status run_list(const Arguments& arguments) {
  const auto show = [&arguments](const auto& list) {
    arguments.has("--json") ? print(list_to_json(list)) : table_of(list).print();
    return kDone;
  };
  const std::string what = *arguments.text("WHAT");
  if (what == "cases") return show(list_cases());
  if (what == "algorithms") return show(list_algorithms());
  if (what == "functions") return show(list_functions());
  if (what == "devices") return show(list_devices(notice));
  throw InputError(fmt::format("list takes cases, algorithms, functions or devices; got '{}'", what));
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
