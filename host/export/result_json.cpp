#include "host/export/result_json.hpp"

#include <algorithm>

#include "gridswarm/functions.hpp"
#include "host/search/names.hpp"
#include "host/search/summary.hpp"

namespace gridswarm::exports {
namespace {

/// What decides the keys of a run.
struct RunKeys {
  bool on_a_case = false;
  std::size_t periods = 1;
  std::optional<double> minimum;
};

RunKeys run_keys(const Problem& problem) {
  if (const auto* system = std::get_if<Case>(&problem)) return {.on_a_case = true, .periods = system->demand.size()};
  return {.minimum = known_minimum(std::get<Function>(problem))};
}

text::Json run_to_json(const Run& run, const RunKeys& keys) {
  text::Json json = {
      {"run", run.run}, {"objective", run.objective}, {"feasible", run.feasible}, {"evaluations", run.evaluations}};
  if (keys.minimum) json["error"] = run.objective - *keys.minimum;
  if (keys.on_a_case) {
    json["cost"] = run.cost;
    json["loss"] = run.loss;
    json["emission"] = run.emission;
  }
  json["solution"] = solution_to_json(run.solution, keys.periods);
  if (!run.curve.empty()) json["curve"] = run.curve;
  return json;
}

text::Json summary_to_json(const std::optional<Summary>& summary) {
  text::Json json;
  for (const auto& [key, field] : {std::pair{"best", &Summary::best},
                                   {"mean", &Summary::mean},
                                   {"median", &Summary::median},
                                   {"worst", &Summary::worst},
                                   {"std", &Summary::std}}) {
    json[key] = summary ? text::Json((*summary).*field) : text::Json();
  }
  return json;
}

text::Json head_of(const std::string& name, const text::Json& settings, const RunKeys& keys, const Result& result) {
  text::Json head = {{"format", "gridswarm-result/1"},
                     {"version", GRIDSWARM_VERSION},
                     {"problem", name},
                     {"algorithm", result.settings.algorithm},
                     {"backend", result.backend},
                     {"processor", result.processor},
                     {"settings", settings},
                     {"ending", search::name_of(result.ending)},
                     {"evaluations", result.evaluations},
                     {"seconds", result.seconds},
                     {"feasible_runs", std::ranges::count_if(result.runs, &Run::feasible)},
                     {"summary", summary_to_json(result.summary)}};
  if (result.settings.penalty) head["penalised_summary"] = summary_to_json(search::summarise_all(result.runs));
  if (const std::optional<double> minimum = keys.minimum) {
    head["known_minimum"] = *minimum;
    if (result.summary) head["error_summary"] = summary_to_json(search::less(*result.summary, *minimum));
  }
  head["best"] = result.best ? run_to_json(result.runs[*result.best], keys) : text::Json();
  if (!result.curve_evaluations.empty()) head["curve_evaluations"] = result.curve_evaluations;
  return head;
}

std::string with_runs(const text::Json& head, const RunKeys& keys, const Result& result) {
  std::string text = text::to_text(head);
  text.pop_back();
  text += R"(,"runs":[)";
  for (const Run& run : result.runs) {
    text += &run == result.runs.data() ? "\n" : ",\n";
    text += text::to_text(run_to_json(run, keys));
  }
  return text + "]}\n";
}

}  // namespace

text::Json solution_to_json(std::span<const double> solution, std::size_t periods) {
  const std::size_t width = solution.size() / periods;
  text::Json rows = text::Json::array();
  for (std::size_t period = 0; period < periods; ++period) {
    const auto outputs = solution.subspan(period * width, width);
    rows.emplace_back(std::vector(outputs.begin(), outputs.end()));
  }
  return periods == 1 ? std::move(rows[0]) : std::move(rows);
}

text::Json settings_to_json(const Settings& settings) {
  text::Json json = {{"algorithm", settings.algorithm},    {"runs", settings.runs},
                     {"first_run", settings.first_run},    {"seed", settings.seed},
                     {"population", *settings.population}, {"iterations", *settings.iterations},
                     {"parameters", settings.parameters},  {"coordinates", search::name_of(*settings.coordinates)}};
  if (settings.constraints) json["constraints"] = search::name_of(*settings.constraints);
  if (settings.penalty) json["penalty"] = *settings.penalty;
  if (settings.objective) json["objective"] = search::name_of(*settings.objective);
  if (settings.weight) json["weight"] = *settings.weight;
  if (settings.price_factor) json["price_factor"] = *settings.price_factor;
  return json;
}

text::Json result_head(const Problem& problem, const Result& result) {
  const Case* system = std::get_if<Case>(&problem);
  text::Json settings = settings_to_json(result.settings);
  if (system != nullptr) {
    settings["demand"] = system->demand.size() == 1 ? text::Json(system->demand[0]) : text::Json(system->demand);
  } else {
    settings["dimension"] = std::get<Function>(problem).dimension;
    settings["shift"] = std::get<Function>(problem).shift;
  }
  const std::string name = std::visit([](const auto& which) { return which.name; }, problem);
  return head_of(name, settings, run_keys(problem), result);
}

std::string result_to_text(const text::Json& head, const Problem& problem, const Result& result) {
  return with_runs(head, run_keys(problem), result);
}

std::string minimum_to_text(const Result& result) {
  return with_runs(head_of("", settings_to_json(result.settings), {}, result), {}, result);
}

}  // namespace gridswarm::exports
