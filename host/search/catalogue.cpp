#include "gridswarm/catalogue.hpp"

#include <algorithm>

#include "gridswarm/dispatch.hpp"
#include "host/functions/instance.hpp"
#include "host/search/device_info.hpp"
#include "kernels/backends/machine.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm {
namespace {

std::vector<std::string> features_of(const Case& system) {
  std::vector<std::string> features;
  const auto add_if_any_unit = [&](const char* name, auto has) {
    if (std::ranges::any_of(system.units, has)) features.emplace_back(name);
  };
  add_if_any_unit("valves", [](const Unit& unit) { return fuels_of(unit).front().cost.valve_amplitude != 0; });
  add_if_any_unit("fuels", [](const Unit& unit) { return !unit.fuels.empty(); });
  add_if_any_unit("zones", [](const Unit& unit) { return !unit.zones.empty(); });
  add_if_any_unit("ramps", [](const Unit& unit) { return unit.ramp_up || unit.ramp_down; });
  if (system.loss) features.emplace_back("losses");
  if (system.wind) features.emplace_back("wind");
  if (has_emission(system)) features.emplace_back("emission");
  add_if_any_unit("outages", [](const Unit& unit) { return !unit.p_available.empty(); });
  add_if_any_unit("commitment", [](const Unit& unit) { return unit.commitment.has_value(); });
  for (const auto& [name, has] : {std::pair{"reserve", !system.reserves.empty()},
                                  {"renewables", !system.renewables.empty()},
                                  {"storage", !system.storage.empty()},
                                  {"network", system.network.has_value()},
                                  {"heat", !system.heat_demand.empty()}}) {
    if (has) features.emplace_back(name);
  }
  return features;
}

FunctionInfo info_of(const functions::Definition& definition) {
  const int dimension = functions::default_dimension(definition);
  FunctionInfo info{.name = definition.name.empty() ? definition.id : definition.name,
                    .id = definition.id,
                    .description = definition.title,
                    .dimension = dimension,
                    .dimensions = functions::allowed_dimensions(definition),
                    .lower = {definition.low},
                    .upper = {definition.high},
                    .known_minimum = functions::minimum_of(definition, dimension),
                    .shiftable = definition.shiftable};
  if (definition.formula() == functions::Formula::kBranin) {  // The only function whose box is not a cube.
    const functions::Instance instance = functions::instantiate({.name = definition.id});
    info.lower = instance.low;
    info.upper = instance.high;
  }
  return info;
}

AlgorithmInfo info_of(const kernels::AlgorithmEntry& entry) {
  const kernels::Description& algorithm = entry.description;
  AlgorithmInfo info{.name = algorithm.name,
                     .description = algorithm.title,
                     .source = algorithm.source,
                     .evaluations_per_generation = algorithm.evaluations_per_generation};
  if (entry.default_size == nullptr) {
    info.population = algorithm.population;
    info.iterations = algorithm.iterations;
  }
  for (const kernels::Parameter& parameter : entry.parameters()) {
    info.parameters.push_back({parameter.name, parameter.meaning, parameter.value, parameter.least, parameter.most});
  }
  return info;
}

}  // namespace

std::vector<CaseInfo> list_cases() {
  std::vector<CaseInfo> list;
  for (const std::string& name : builtin_case_names()) {
    CaseInfo& info = list.emplace_back(CaseInfo{.system = builtin_case(name)});
    info.features = features_of(info.system);
  }
  return list;
}

std::vector<FunctionInfo> list_functions() {
  std::vector<FunctionInfo> list;
  for (const functions::Definition& definition : functions::all_definitions()) list.push_back(info_of(definition));
  return list;
}

std::vector<AlgorithmInfo> list_algorithms() {
  std::vector<AlgorithmInfo> list;
  for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) {
    AlgorithmInfo info = info_of(entry);
    const auto listed = std::ranges::find(list, info.name, &AlgorithmInfo::name);
    if (listed == list.end()) {
      list.push_back(std::move(info));
    } else {
      const char* kind = entry.description.domain == kernels::Domain::kDay ? "day" : "function";
      listed->variants.push_back({kind, info.description, info.population, info.iterations});
    }
  }
  return list;
}

std::vector<DeviceInfo> list_devices(const NoticeHandler& on_notice) {
  std::vector<DeviceInfo> list;
  const kernels::CudaSurvey survey = kernels::survey_cuda();
  if (survey.devices.empty() && on_notice) on_notice("no CUDA device: " + survey.why_none);
  for (const kernels::CudaDevice& device : survey.devices) {
    const std::optional<std::string> why = kernels::why_unusable(device);
    if (!why) list.push_back(search::info_of_gpu(device));
    if (why && on_notice) on_notice(*why);
  }
  for (const kernels::Target* target : kernels::cpu_targets()) {
    list.push_back(search::info_of_cpu(*target, kernels::cpu_cores()));
  }
  return list;
}

}  // namespace gridswarm
