#include "host/export/json_parts.hpp"

#include <map>
#include <string>

#include "gridswarm/dispatch.hpp"
#include "gridswarm/error.hpp"
#include "gridswarm/names.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm::exports {
namespace {

/// A switch that is on by default is named only when it is off. An algorithm can then gain switches for its
/// improvements, and the studies of earlier releases keep their fingerprints.
std::map<std::string, double> named_parameters(const Settings& settings) {
  std::map<std::string, double> named = settings.parameters;
  const kernels::AlgorithmEntry* algorithm = kernels::find_algorithm(settings.algorithm, kernels::Domain::kAnyProblem);
  if (settings.own_algorithm || algorithm == nullptr) return named;
  for (const kernels::Parameter& parameter : algorithm->parameters()) {
    const bool on_by_default = parameter.whole && parameter.least == 0 && parameter.most == 1 && parameter.value == 1;
    const auto given = named.find(parameter.name);
    if (on_by_default && given != named.end() && given->second == 1) named.erase(given);
  }
  return named;
}

}  // namespace

text::Json number_or_list_json(const std::vector<double>& values) {
  return values.size() == 1 ? text::Json(values[0]) : text::Json(values);
}

text::Json solution_to_json(std::span<const double> solution, std::size_t periods) {
  if (periods == 0 || solution.size() % periods != 0) {
    throw InputError("the solution does not divide into the periods of the case; is it from another case?");
  }
  const std::size_t width = solution.size() / periods;
  text::Json rows = text::Json::array();
  for (std::size_t period = 0; period < periods; ++period) {
    const auto outputs = solution.subspan(period * width, width);
    rows.emplace_back(std::vector(outputs.begin(), outputs.end()));
  }
  return periods == 1 ? std::move(rows[0]) : std::move(rows);
}

void add_dispatch_details(text::Json& json, const Case& system, std::span<const double> solution, BusPrices prices) {
  require_prices_fit(system, prices);
  const auto rows_or_null = [](std::span<const std::vector<double>> rows) {
    text::Json list;
    for (const std::vector<double>& row : rows) list.emplace_back(row);
    return list;
  };
  if (system.period_hours != 1) json["period_hours"] = system.period_hours;
  if (!system.times.empty()) json["times"] = system.times;
  json["prices"] = rows_or_null(prices);
  if (!system.network && system.storage.empty()) return;
  const DispatchDetails details = solution.empty() ? DispatchDetails() : details_of(system, solution);
  if (system.network) json["flows"] = rows_or_null(details.flows);
  if (!system.storage.empty()) json["stored_energy"] = rows_or_null(details.stored);
}

text::Json settings_to_json(const Settings& settings) {
  const bool is_loop = settings.own_algorithm && settings.evaluations;
  if (!settings.coordinates || (!is_loop && (!settings.population || !settings.iterations))) {
    throw InputError("these settings still lack their defaults; take them from a search, or from `resolve`");
  }
  text::Json json = {{"algorithm", settings.algorithm},
                     {"runs", settings.runs},
                     {"first_run", settings.first_run},
                     {"seed", settings.seed},
                     {"population", or_null(settings.population)},
                     {"iterations", or_null(settings.iterations)},
                     {"parameters", named_parameters(settings)},
                     {"coordinates", name_of(*settings.coordinates)}};
  // Only singles are named, so that the studies of earlier releases keep their fingerprints.
  if (settings.precision != Precision::kDouble) json["precision"] = name_of(settings.precision);
  if (is_loop) json["evaluations"] = *settings.evaluations;
  if (settings.own_algorithm) json["digest"] = settings.own_algorithm->digest;
  if (!settings.start.empty()) json["start"] = settings.start;
  if (settings.constraints) json["constraints"] = name_of(*settings.constraints);
  if (settings.penalty) json["penalty"] = *settings.penalty;
  if (settings.objective) json["objective"] = name_of(*settings.objective);
  if (settings.against) json["against"] = name_of(*settings.against);
  if (settings.weight) json["weight"] = *settings.weight;
  if (settings.price_factor) json["price_factor"] = *settings.price_factor;
  return json;
}

std::string json_line(const text::Json& value) { return text::to_text(value) + '\n'; }

}  // namespace gridswarm::exports
