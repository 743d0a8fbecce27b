#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "gridswarm/problem.hpp"
#include "host/functions/instance.hpp"
#include "host/import/load_case.hpp"
#include "host/text/message.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm {
namespace {

void refuse_case_options(const std::string& name, const ProblemOptions& options) {
  for (const auto& [setting, given] : {std::pair{"demand", options.demand.has_value()},
                                       {"demand_file", !options.demand_file.empty()},
                                       {"loss_file", !options.loss_file.empty()},
                                       {"demands", !options.demands.empty()},
                                       {"loss_matrix", !options.loss_matrix.empty()},
                                       {"loss_json", !options.loss_json.empty()},
                                       {"base_mva", options.base_mva.has_value()},
                                       {"columns", !options.columns.empty()},
                                       {"variables", !options.variables.empty()},
                                       {"demand_columns", !options.demand_columns.empty()},
                                       {"demand_range", !options.demand_range.empty()},
                                       {"demand_csv", !options.demand_csv.empty()},
                                       {"loss_csv", !options.loss_csv.empty()},
                                       {"fuel_prices", !options.fuel_prices.empty()},
                                       {"network", !options.network.empty()},
                                       {"period_hours", options.period_hours.has_value()},
                                       {"commitment", options.commitment},
                                       {"reserve", !options.reserve.empty()},
                                       {"heat_demand", !options.heat_demand.empty()}}) {
    if (!given) continue;
    throw InputError(
        text::compose("{} applies to a dispatch case, but {} is a function", text::setting(setting), name));
  }
}

Function load_function(const std::string& name, const functions::Definition& definition,
                       const ProblemOptions& options) {
  refuse_case_options(name, options);
  if (options.dimension == 0) throw InputError(text::compose("{} must not be 0", text::setting("dimension")));
  Function function{name, options.dimension.value_or(0), options.shift && definition.shiftable, options.cec_data};
  function.dimension = functions::instantiate(function, options.on_notice).dimension;
  if (options.shift && !function.shift && options.on_notice) {
    options.on_notice(
        text::compose("{} leaves {} as it is, since its optimum is not near the origin", text::setting("shift"), name));
  }
  return function;
}

void refuse_misspelt_function(const std::string& name) {
  if (access(name.c_str(), F_OK) == 0) return;
  std::vector<std::string> names;
  for (const functions::Definition& definition : functions::all_definitions()) {
    names.push_back(definition.id);
    if (!definition.name.empty()) names.push_back(definition.name);
  }
  if (const std::string hint = text::did_you_mean(name, names); !hint.empty()) {
    throw InputError(text::compose("'{}' is neither a built-in problem nor a file{}; see {}", name, hint,
                                   text::listing("functions")));
  }
}

void refuse_function_options(const std::string& name, const ProblemOptions& options) {
  const char* misplaced = options.dimension           ? "dimension"
                          : options.shift             ? "shift"
                          : !options.cec_data.empty() ? "cec_data"
                                                      : nullptr;
  if (misplaced == nullptr) return;
  throw InputError(
      text::compose("{} applies to a benchmark function, but {} is a dispatch case", text::setting(misplaced), name));
}

}  // namespace

Problem load_problem(const std::string& name, const ProblemOptions& options) {
  if (std::ranges::count(builtin_case_names(), name) == 0) {
    if (const functions::Definition* definition = functions::find_definition(name)) {
      return load_function(name, *definition, options);
    }
    refuse_misspelt_function(name);
    if (name.find(".py:") != std::string::npos) {
      throw InputError(
          fmt::format("'{}' cannot be a problem: FILE.py:NAME names only an algorithm; give an objective "
                      "of your own to gridswarm.problem, in Python",
                      name));
    }
  }
  Case system = imports::load_case(name, options);
  refuse_function_options(name, options);
  return system;
}

Case case_from_text(std::string text, const std::string& origin, const ProblemOptions& options) {
  refuse_function_options(origin, options);
  return imports::case_from_document(tables::parse_document(std::move(text), origin, options.on_notice), options);
}

Case apply_options(Case system, const ProblemOptions& options) {
  refuse_function_options(system.name.empty() ? "this" : system.name, options);
  return imports::case_with_options(std::move(system), options);
}

}  // namespace gridswarm
