// Writes gridswarm-result/1 (docs/reference/commands.md).
#include <algorithm>

#include "gridswarm/export.hpp"
#include "gridswarm/functions.hpp"
#include "gridswarm/names.hpp"
#include "host/export/json_parts.hpp"

namespace gridswarm::exports {
namespace {

/// Writes runs with the keys that their kind of problem has.
struct RunWriter {
  const Case* system = nullptr;
  std::optional<double> known_minimum;

  text::Json operator()(const Run& run) const {
    text::Json json = {
        {"run", run.run}, {"objective", run.objective}, {"feasible", run.feasible}, {"evaluations", run.evaluations}};
    if (known_minimum) json["error"] = run.objective - *known_minimum;
    if (system != nullptr) {
      json["cost"] = run.cost;
      json["loss"] = run.loss;
      json["emission"] = run.emission;
    }
    json["solution"] = solution_to_json(run.solution, system != nullptr ? system->demand.size() : 1);
    if (!run.curve.empty()) json["curve"] = run.curve;
    return json;
  }
};

text::Json summary_to_json(const std::optional<Summary>& summary) {
  return {{"best", member_or_null(summary, &Summary::best)},
          {"mean", member_or_null(summary, &Summary::mean)},
          {"median", member_or_null(summary, &Summary::median)},
          {"worst", member_or_null(summary, &Summary::worst)},
          {"std", member_or_null(summary, &Summary::std)}};
}

/// The keys up to the statistics, which a result has on any problem.
text::Json common_keys(const std::string& problem, const Result& result) {
  text::Json json = {{"format", "gridswarm-result/1"},
                     {"version", GRIDSWARM_VERSION},
                     {"problem", problem},
                     {"algorithm", result.settings.algorithm},
                     {"backend", result.backend},
                     {"processor", result.processor},
                     {"settings", settings_to_json(result.settings)},
                     {"ending", name_of(result.ending)},
                     {"evaluations", result.evaluations},
                     {"seconds", result.seconds},
                     {"feasible_runs", std::ranges::count_if(result.runs, &Run::feasible)},
                     {"summary", summary_to_json(result.summary)}};
  if (result.cuda_schedule) json["cuda_schedule"] = name_of(*result.cuda_schedule);
  if (result.settings.penalty) json["penalised_summary"] = summary_to_json(penalised_summary(result));
  return json;
}

void add_best_run(text::Json& json, const Result& result, const RunWriter& writer) {
  json["best"] = result.best ? writer(result.runs.at(*result.best)) : text::Json();
  if (!result.curve_evaluations.empty()) json["curve_evaluations"] = result.curve_evaluations;
}

}  // namespace
}  // namespace gridswarm::exports

namespace gridswarm {

std::string result_to_json(const Problem& problem, const Result& result, const OptimalityGap& gap) {
  text::Json json = exports::common_keys(std::visit([](const auto& which) { return which.name; }, problem), result);
  exports::RunWriter writer{.system = std::get_if<Case>(&problem)};
  if (const auto* function = std::get_if<Function>(&problem)) {
    if (has_known_minimum(*function)) writer.known_minimum = known_minimum(*function);
    json["settings"]["dimension"] = function->dimension;
    json["settings"]["shift"] = function->shift;
    json["known_minimum"] = exports::or_null(writer.known_minimum);
    if (result.summary && writer.known_minimum)
      json["error_summary"] = exports::summary_to_json(error_summary(*function, result));
  } else {
    json["settings"]["demand"] = exports::number_or_list_json(writer.system->demand);
  }
  exports::add_best_run(json, result, writer);
  json["lower_bound"] = exports::or_null(gap.lower_bound);
  json["gap"] = exports::or_null(gap.gap);
  if (const Case* system = writer.system) {
    std::span<const double> best;
    if (result.best) best = result.runs.at(*result.best).solution;
    exports::add_dispatch_details(json, *system, best, result.prices);
    if (gap.cheaper) {
      json["cheaper"] = {{"cost", exports::or_null(gap.cheaper->cost)},
                         {"solution", exports::solution_to_json(gap.cheaper->solution, system->demand.size())}};
    }
  }
  return exports::with_long_list(json, "runs", result.runs, writer);
}

std::string result_to_json(const Result& result) {
  text::Json json = exports::common_keys("", result);
  const exports::RunWriter writer;
  exports::add_best_run(json, result, writer);
  return exports::with_long_list(json, "runs", result.runs, writer);
}

}  // namespace gridswarm
