#include <fmt/format.h>
#include <unistd.h>

#include "gridswarm/error.hpp"
#include "gridswarm/problem.hpp"
#include "host/functions/instance.hpp"
#include "host/import/load_case.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm {
namespace {

Function load_function(const std::string& name, const functions::Definition& definition,
                       const ProblemOptions& options) {
  const char* misplaced = options.demand                 ? "--demand"
                          : !options.demand_file.empty() ? "--demand-file"
                          : !options.loss_file.empty()   ? "--loss"
                          : options.base_mva             ? "--base-mva"
                          : !options.columns.empty()     ? "--columns"
                                                         : nullptr;
  if (misplaced != nullptr)
    throw InputError(fmt::format("{} applies to a dispatch case, but {} is a function", misplaced, name));
  if (options.dimension == 0) throw InputError("--dimension must not be 0");
  Function function{name, options.dimension.value_or(0), options.shift && definition.shiftable, options.cec_data};
  function.dimension = functions::instantiate(function, options.on_notice).dimension;
  if (options.shift && !function.shift && options.on_notice) {
    options.on_notice(fmt::format("--shift leaves {} as it is, since its optimum is not near the origin", name));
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
    throw InputError(
        fmt::format("'{}' is neither a built-in problem nor a file{}; see `gridswarm list functions`", name, hint));
  }
}

}  // namespace

Problem load_problem(const std::string& name, const ProblemOptions& options) {
  if (const functions::Definition* definition = functions::find_definition(name)) {
    return load_function(name, *definition, options);
  }
  refuse_misspelt_function(name);
  Case system = imports::load_case(name, options);
  const char* misplaced = options.dimension           ? "--dimension"
                          : options.shift             ? "--shift"
                          : !options.cec_data.empty() ? "--cec-data"
                                                      : nullptr;
  if (misplaced != nullptr) {
    throw InputError(fmt::format("{} applies to a benchmark function, but {} is a dispatch case", misplaced, name));
  }
  return system;
}

}  // namespace gridswarm
