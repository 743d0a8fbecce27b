#include "host/study/plan.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "gridswarm/error.hpp"
#include "gridswarm/names.hpp"
#include "host/import/embedded.hpp"
#include "host/limits/limits.hpp"
#include "host/search/names.hpp"
#include "host/study/names.hpp"
#include "host/study/plan_json.hpp"
#include "host/text/files.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm::study {
namespace {

constexpr std::string_view kPlanFormat = "gridswarm-plan/1";
constexpr std::string_view kPlanFolder = "plans/";

std::uint64_t read_seed(const text::JsonObject& object) {
  const text::Json& seed = object.at("seed");
  if (!seed.is_number_unsigned())
    object.fail("seed must be a whole number from 0 to 2^64 - 1, got " + text::to_text(seed));
  return seed.get<std::uint64_t>();
}

const text::Json& read_map(const text::JsonObject& object, const char* key) {
  if (!object.at(key).is_object())
    object.fail(std::string(key) + " must be an object in braces, with a key for each name");
  return object.at(key);
}

std::string entry_place(const text::JsonObject& object, const std::string& key, std::size_t index) {
  return object.inside(fmt::format("entry {} of {}", index + 1, key));
}

/// An entry of a list is a name, or an object with one.
text::Json as_entry(const text::Json& value) { return value.is_string() ? text::Json{{"name", value}} : value; }

std::string read_name(const text::JsonObject& entry) {
  if (entry.text("name").empty()) entry.fail("the name is missing");
  return entry.text("name");
}

/// One algorithm for each combination of the swept values. A name that is not a setting is a parameter.
std::vector<PlannedAlgorithm> swept(const text::JsonObject& object, std::vector<PlannedAlgorithm> algorithms) {
  if (!object.has("sweep")) return algorithms;
  const std::vector<std::string> settings = with_setting_keys({});
  for (const auto& [name, values] : read_map(object, "sweep").items()) {
    if (!values.is_array() || values.empty()) object.fail(fmt::format("the sweep of {} needs a list of values", name));
    if (algorithms.size() * values.size() > kMostCells) {
      object.fail(fmt::format("the sweep has more combinations than the limit of {}", kMostCells));
    }
    if (std::ranges::count(with_aim_keys({}), name) > 0) {
      object.fail(fmt::format(
          "a sweep of {0} would rank algorithms by different objectives; list the problem once for each {0}", name));
    }
    const bool is_setting = std::ranges::find(settings, name) != settings.end();
    std::vector<PlannedAlgorithm> combinations;
    for (const PlannedAlgorithm& algorithm : algorithms) {
      for (const text::Json& value : values) {
        const text::Json change =
            is_setting ? text::Json{{name, value}} : text::Json{{"parameters", text::Json{{name, value}}}};
        PlannedAlgorithm& variant = combinations.emplace_back(algorithm);
        variant.settings =
            read_settings(text::JsonObject(change, object.inside("sweep"), settings), algorithm.settings);
        variant.label +=
            fmt::format(" {}={}", name, value.is_string() ? value.get<std::string>() : text::to_text(value));
      }
    }
    algorithms = std::move(combinations);
  }
  return algorithms;
}

std::vector<PlannedAlgorithm> read_algorithms(const text::JsonObject& owner, const PlannedAlgorithm& defaults) {
  std::vector<PlannedAlgorithm> algorithms;
  std::size_t index = 0;
  for (const text::Json& value : owner.list("algorithms")) {
    const text::Json json = as_entry(value);
    const text::JsonObject entry(json, entry_place(owner, "algorithms", index++),
                                 with_setting_keys({"name", "label", "sweep"}));
    PlannedAlgorithm algorithm = defaults;
    algorithm.settings = read_settings(entry, defaults.settings);
    std::tie(algorithm.settings.algorithm, algorithm.named) = split_algorithm_name(read_name(entry));
    algorithm.label = entry.text("label").empty() ? read_name(entry) : entry.text("label");
    for (PlannedAlgorithm& variant : swept(entry, {algorithm})) algorithms.push_back(std::move(variant));
  }
  return algorithms;
}

/// What a problem's entry inherits from its part, and the part from the plan.
struct FunctionVariants {
  std::optional<int> dimension;
  std::vector<bool> shifts = {false};
  bool tells_apart = false;  ///< The dimension is not that of the whole plan, and so goes into the label.
  Settings objective;
  bool own_aim = false;  ///< Likewise.
};

FunctionVariants read_shape(const text::JsonObject& object, FunctionVariants shape) {
  if (const auto dimension = read_integer(object, "dimension", 1, limits::kDimension)) {
    shape.dimension = static_cast<int>(*dimension);
    shape.tells_apart = true;
  }
  shape.objective = read_aim(object, shape.objective);
  shape.own_aim |= std::ranges::any_of(with_aim_keys({}), [&](const std::string& key) { return object.has(key); });
  if (object.has("shift")) {
    const text::Json& shift = object.at("shift");
    if (!shift.is_boolean() && shift != "both") object.fail("shift must be true, false or \"both\"");
    shape.shifts = shift.is_boolean() ? std::vector{shift.get<bool>()} : std::vector{false, true};
  }
  return shape;
}

ProblemOptions read_grid_options(const text::JsonObject& entry) {
  ProblemOptions options{.network = entry.text("network"), .period_hours = entry.optional_number("period_hours")};
  if (entry.has("commitment")) {
    if (!entry.at("commitment").is_boolean()) entry.fail("commitment must be true or false");
    options.commitment = entry.at("commitment").get<bool>();
  }
  if (entry.has("reserve"))
    options.reserve = entry.at("reserve").is_string() ? entry.text("reserve") : text::to_text(entry.at("reserve"));
  if (entry.has("heat_demand")) options.heat_demand = entry.numbers(entry.at("heat_demand"), "heat_demand");
  return options;
}

std::vector<PlannedProblem> read_problems(const text::JsonObject& owner, const FunctionVariants& inherited) {
  std::vector<PlannedProblem> problems;
  std::size_t index = 0;
  for (const text::Json& value : owner.list("problems")) {
    const text::Json json = as_entry(value);
    const text::JsonObject entry(json, entry_place(owner, "problems", index++),
                                 with_aim_keys({"name", "label", "case", "demand", "dimension", "shift", "network",
                                                "period_hours", "commitment", "reserve", "heat_demand"}));
    const FunctionVariants shape = read_shape(entry, inherited);
    PlannedProblem problem{read_name(entry), entry.text("label"), entry.optional_number("demand"), shape.dimension};
    if (entry.has("case")) problem.case_json = text::to_text(entry.at("case"));
    problem.grid = read_grid_options(entry);
    problem.shows_dimension = shape.tells_apart;
    problem.objective = shape.objective;
    problem.shows_aim = shape.own_aim;
    for (const bool shift : shape.shifts) problems.emplace_back(problem).shift = shift;
  }
  return problems;
}

/// A part takes from the plan whatever it does not say itself. A plan without parts is its own only part.
Part read_part(const text::JsonObject& plan, const text::JsonObject& own) {
  const auto owner = [&](const std::string& key) -> const text::JsonObject& { return own.has(key) ? own : plan; };
  Part part;
  if (&own != &plan) part.title = own.text("title");
  part.defaults.settings = read_settings(own, read_settings(plan, {}));
  part.objective = read_aim(own, read_aim(plan, {}));
  part.defaults.shared_parameters = std::exchange(part.defaults.settings.parameters, {});
  if (owner("algorithms").has("algorithms")) {
    part.algorithms = swept(owner("sweep"), read_algorithms(owner("algorithms"), part.defaults));
  }
  if (owner("problems").has("problems")) {
    FunctionVariants shape = read_shape(plan, {});
    shape.tells_apart = shape.own_aim = false;
    part.problems = read_problems(owner("problems"), &own == &plan ? shape : read_shape(own, shape));
  }
  return part;
}

}  // namespace

Plan plan_from_json(std::string_view text, const std::string& origin) {
  text::Json json;
  try {
    json = text::parse_json(text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", origin, error.what()));
  }
  if (json.is_object() && json.contains("format") && json["format"] != kPlanFormat) {
    throw InputError(
        fmt::format("{}: the format is {}, not \"{}\"", origin, text::to_text(json["format"]), kPlanFormat));
  }
  const std::vector<std::string> part_keys =
      with_aim_keys(with_setting_keys({"title", "problems", "algorithms", "sweep", "dimension", "shift"}));
  std::vector<std::string> plan_keys = part_keys;
  plan_keys.insert(plan_keys.end(), {"format", "notes", "parts", "published"});
  const text::JsonObject top(json, origin, plan_keys);
  Plan plan{origin, "", top.text("title"), read_notes(top), {}, read_printed(top)};
  if (top.has("parts")) {
    for (const text::Json& part : top.list("parts")) {
      plan.parts.push_back(
          read_part(top, text::JsonObject(part, entry_place(top, "parts", plan.parts.size()), part_keys)));
    }
  }
  if (plan.parts.empty()) plan.parts.push_back(read_part(top, top));
  return plan;
}

std::vector<std::string> with_setting_keys(std::vector<std::string> others) {
  others.insert(others.end(), {"runs", "first_run", "seed", "population", "iterations", "evaluations", "constraints",
                               "penalty", "coordinates", "precision", "parameters"});
  return others;
}

std::vector<std::string> with_aim_keys(std::vector<std::string> others) {
  others.insert(others.end(), {"objective", "weight", "price_factor", "against"});
  return others;
}

Settings read_aim(const text::JsonObject& object, Settings base) {
  if (object.has("objective")) {
    base.objective = search::choice_named<Objective>(object.text("objective"), object.inside("objective"));
    base.weight = base.price_factor = std::nullopt;
    base.against.reset();
  }
  if (object.has("against")) {
    const std::string name = object.text("against");
    if (name != "emission" && name != "loss")
      object.fail("against must be emission or loss; got " + text::excerpt(name));
    base.against = second_objective_named(name);
  }
  if (object.has("weight")) base.weight = object.number("weight");
  if (object.has("price_factor")) base.price_factor = object.number("price_factor");
  return base;
}

std::optional<std::int64_t> read_integer(const text::JsonObject& object, const std::string& key, std::int64_t least,
                                         std::int64_t most) {
  const std::optional<double> value = object.optional_number(key);
  if (!value) return std::nullopt;
  if (*value != std::floor(*value) || *value < static_cast<double>(least) || *value > static_cast<double>(most)) {
    object.fail(fmt::format("{} must be a whole number from {} to {}, got {}", key, least, most, *value));
  }
  return static_cast<std::int64_t>(*value);
}

Settings read_settings(const text::JsonObject& object, Settings base) {
  base.runs = read_integer(object, "runs", 1, limits::kRuns).value_or(base.runs);
  base.first_run = read_integer(object, "first_run", 0, limits::kLastRun).value_or(base.first_run);
  if (object.has("seed")) base.seed = read_seed(object);
  if (object.has("population")) base.population = read_integer(object, "population", 1, limits::kPopulation);
  if (object.has("iterations") || object.has("evaluations")) {
    base.iterations = read_integer(object, "iterations", 0, limits::kIterations);
    base.evaluations = read_integer(object, "evaluations", 1, kMostEvaluations);
    if (base.iterations && base.evaluations) object.fail("give iterations or evaluations, not both");
  }
  if (object.has("constraints")) {
    base.constraints = search::choice_named<Constraints>(object.text("constraints"), object.inside("constraints"));
    if (base.constraints != Constraints::kPenalty) base.penalty.reset();
  }
  if (object.has("penalty")) base.penalty = object.number("penalty");
  if (object.has("coordinates")) {
    base.coordinates = search::choice_named<Coordinates>(object.text("coordinates"), object.inside("coordinates"));
  }
  if (object.has("precision")) {
    base.precision = search::choice_named<Precision>(object.text("precision"), object.inside("precision"));
  }
  if (object.has("parameters")) {
    for (const auto& [name, value] : read_map(object, "parameters").items()) {
      if (!value.is_number())
        object.fail(fmt::format("the parameter {} must be a number, got {}", name, text::to_text(value)));
      base.parameters[name] = value.get<double>();
    }
  }
  return base;
}

std::vector<std::string> read_notes(const text::JsonObject& object) {
  std::vector<std::string> notes;
  if (!object.has("notes")) return notes;
  for (const text::Json& note : object.list("notes")) {
    if (!note.is_string()) object.fail("notes must be a list of texts");
    notes.push_back(note.get<std::string>());
  }
  return notes;
}

std::vector<Printed> read_printed(const text::JsonObject& object) {
  std::vector<Printed> printed;
  if (!object.has("published")) return printed;
  for (const text::Json& value : object.list("published")) {
    const text::JsonObject entry(value, entry_place(object, "published", printed.size()),
                                 {"problem", "algorithm", "source", "best", "mean", "std"});
    if (!entry.has("problem") || !entry.has("algorithm")) entry.fail("it needs a problem and an algorithm");
    printed.push_back({entry.text("problem"), entry.text("algorithm"), entry.text("source"),
                       entry.optional_number("best"), entry.optional_number("mean"), entry.optional_number("std")});
  }
  return printed;
}

Plan load_plan(const std::string& name, const text::Notify& notify) {
  for (const imports::EmbeddedFile& file : imports::embedded_files()) {
    if (file.path == fmt::format("{}{}.json", kPlanFolder, name)) return plan_from_json(file.text, name);
  }
  if (::access(name.c_str(), F_OK) != 0) {
    std::string known;
    for (const std::string& builtin : builtin_plan_names()) known += (known.empty() ? "" : ", ") + builtin;
    throw InputError(fmt::format("'{}' is neither a file nor a built-in plan{}; those are {}", name,
                                 text::did_you_mean(name, builtin_plan_names()), known));
  }
  Plan plan = plan_from_json(text::read_text_file(name, notify), name);
  plan.folder = name.substr(0, name.rfind('/') + 1);
  return plan;
}

}  // namespace gridswarm::study

std::vector<std::string> gridswarm::builtin_plan_names() {
  std::vector<std::string> names;
  for (const imports::EmbeddedFile& file : imports::embedded_files()) {
    if (!file.path.starts_with(study::kPlanFolder)) continue;
    const std::string_view name = file.path.substr(study::kPlanFolder.size());
    names.emplace_back(name.substr(0, name.rfind('.')));
  }
  return names;
}
