// From a plan and the caller's changes to a design.
#include "host/study/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "gridswarm/error.hpp"
#include "gridswarm/functions.hpp"
#include "gridswarm/names.hpp"
#include "host/functions/definition.hpp"
#include "host/search/run_searches.hpp"
#include "host/study/folder.hpp"
#include "host/study/names.hpp"
#include "host/study/revisions.hpp"
#include "host/study/selection.hpp"
#include "host/text/message.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm::study {
namespace {

/// Where neither iterations nor evaluations are given, all algorithms get this budget rather than their own defaults.
constexpr std::int64_t kEqualBudget = 50'000;

/// For the name of each field of Settings, whether the two agree in it.
std::map<std::string_view, bool> agreement(const Settings& a, const Settings& b) {
  return {{"algorithm", a.algorithm == b.algorithm && digest_of(a) == digest_of(b)},
          {"runs", a.runs == b.runs},
          {"first_run", a.first_run == b.first_run},
          {"seed", a.seed == b.seed},
          {"population", a.population == b.population},
          {"iterations", a.iterations == b.iterations},
          {"evaluations", a.evaluations == b.evaluations},
          {"parameters", a.parameters == b.parameters},
          {"constraints", a.constraints == b.constraints},
          {"penalty", a.penalty == b.penalty},
          {"coordinates", a.coordinates == b.coordinates},
          {"precision", a.precision == b.precision},
          {"objective", a.objective == b.objective},
          {"against", a.against == b.against},
          {"weight", a.weight == b.weight},
          {"price_factor", a.price_factor == b.price_factor}};
}

bool same_runs(const Settings& a, const Settings& b) {
  return std::ranges::all_of(agreement(a, b), [](const auto& field) { return field.second; });
}

/// The smallest of searches, so that a case whose demand cannot be met is found now and not hours into the study.
void require_solvable(const Subject& subject, const limits::Budget& budget) try {
  if (const auto* function = std::get_if<Function>(&subject.problem); function != nullptr && function->own) return;
  if (budget.is_cut_short()) return;
  search::solve_without_prices(subject.problem, {.algorithm = "de", .runs = 1, .population = 4, .iterations = 0},
                               {.backend = Backend::kCpu,
                                .time_limit = limits::time_left(budget.time_limit, budget),
                                .interrupt = budget.interrupt});
} catch (const InfeasibleError& error) {
  throw InfeasibleError(text::compose("{}: {}", subject.label, error.message()));
}

void copy_objective(Settings& settings, const Settings& objective) {
  settings.objective = objective.objective;
  settings.against = objective.against;
  settings.weight = objective.weight;
  settings.price_factor = objective.price_factor;
}

/// For a label: "@emission" or "@loss w=0.5".
std::string objective_suffix(const Settings& objective) {
  if (!objective.weight) return "@" + objective_text(objective);
  return fmt::format("@{} w={}{}", name_of(objective.objective.value_or(Objective::kEmission)), *objective.weight,
                     objective.price_factor ? fmt::format(" h={}", *objective.price_factor) : "");
}

/// The message, with the settings that an algorithm's name gave spelt as they are there.
Message with_bare_keys(const Message& message, const NamedSettings& named) {
  Message spelled;
  for (const Message::Part& part : message.parts()) {
    const bool is_named = part.kind != Message::Kind::kText && named.contains(part.text);
    spelled = spelled + (is_named ? Message(part.text) : Message(part));
  }
  return spelled;
}

ProblemOptions for_a_case(ProblemOptions options) {
  options.dimension.reset();
  options.shift = false;
  options.cec_data.clear();
  return options;
}

/// The caller's options come before those of the plan's entry.
void add_grid_options(ProblemOptions& options, const ProblemOptions& planned) {
  if (options.network.empty()) options.network = planned.network;
  if (!options.period_hours) options.period_hours = planned.period_hours;
  options.commitment = options.commitment || planned.commitment;
  if (options.reserve.empty()) options.reserve = planned.reserve;
  if (options.heat_demand.empty()) options.heat_demand = planned.heat_demand;
}

/// The name of the first of those options that is given, or null.
const char* first_grid_option(const ProblemOptions& options) {
  for (const auto& [name, given] : {std::pair{"network", !options.network.empty()},
                                    {"period_hours", options.period_hours.has_value()},
                                    {"commitment", options.commitment},
                                    {"reserve", !options.reserve.empty()},
                                    {"heat_demand", !options.heat_demand.empty()}}) {
    if (given) return name;
  }
  return nullptr;
}

class Designer {
 public:
  Designer(const Study& study, const Plan& plan, const limits::Budget& budget)
      : study_(study),
        plan_(plan),
        budget_(budget),
        design_{.title = plan.title, .notes = plan.notes, .printed = plan.printed} {}

  void add(const Part& part) {
    if (part.algorithms.empty()) return;
    for (const PlannedProblem& problem : part.problems) {
      try {
        const std::size_t subject = add_subject(problem);
        for (PlannedAlgorithm algorithm : part.algorithms) {
          copy_objective(algorithm.settings, problem.objective);
          add_cell(part, subject, algorithm);
        }
      } catch (const MissingDataError& error) {
        skipped_ += (skipped_.empty() ? "" : ", ") + problem.name;
        if (why_skipped_.parts().empty()) why_skipped_ = error.message();
        if (plan_.origin.empty() || !study_.problems.empty()) throw;
      }
    }
  }

  Design finish() {
    if (!skipped_.empty()) {
      if (design_.cells.empty()) throw InputError(why_skipped_);
      design_.notes.push_back(fmt::format("Skipped for want of the CEC organisers' data: {}.", skipped_));
      if (const auto& notify = study_.problem_options.on_notice) notify("skipping " + skipped_ + ": " + why_skipped_);
    }
    if (design_.cells.empty())
      throw InputError(
          text::compose("a study needs a plan, or {} and {}", text::setting("problems"), text::setting("algorithms")));
    refuse_idle_options();
    for (const std::string& name : offered_) {
      if (taken_.contains(name)) continue;
      throw InputError(fmt::format("no algorithm of the study has a parameter '{}'{}", name,
                                   text::did_you_mean(name, {taken_.begin(), taken_.end()})));
    }
    if (departs_ && !plan_.origin.empty()) design_.notes.emplace_back("Options have changed the settings of the plan.");
    return std::move(design_);
  }

 private:
  std::size_t add_subject(const PlannedProblem& planned) {
    const std::string beside_plan = plan_.folder + planned.name;
    const std::string name = !is_builtin(planned.name) && exists(beside_plan) ? beside_plan : planned.name;
    ProblemOptions options = study_.problem_options;
    if (!options.replaces_demand()) options.demand = planned.demand;
    if (!options.dimension || planned.keeps_dimension) options.dimension = planned.dimension;
    options.shift = options.shift || planned.shift;
    add_grid_options(options, planned.grid);
    Subject subject = planned.case_json.empty() ? load_subject(name, options) : written_subject(planned, options);

    const auto* function = std::get_if<Function>(&subject.problem);
    if (const char* key = first_grid_option(planned.grid); key != nullptr && function != nullptr) {
      throw InputError(fmt::format("{}: {} applies to a dispatch case, but {} is a function; remove that key",
                                   plan_.origin, key, planned.name));
    }
    if (!planned.label.empty()) {
      subject.label = planned.label;
    } else if (function != nullptr && planned.shows_dimension) {
      subject.label += fmt::format("@{}D", function->dimension);
    } else if (function == nullptr && planned.demand && options.demand) {
      subject.label += fmt::format("@{}MW", *options.demand);
    }
    if (function == nullptr && planned.label.empty() && planned.shows_aim)
      subject.label += objective_suffix(objective_settings_of(planned));
    if (function != nullptr && function->shift) subject.label += "-shifted";
    // Files that are copies of one case often keep its name.
    for (const std::string& label : {subject.label, planned.label.empty() ? planned.name : subject.label}) {
      const auto [place, fresh] = subjects_.emplace(label, design_.subjects.size());
      if (fresh) {
        require_solvable(subject, budget_);
        design_.subjects.emplace_back(subject).label = label;
      }
      if (fresh || same_problem(design_.subjects[place->second].problem, subject.problem)) return place->second;
    }
    throw InputError(fmt::format("two different problems are called '{}'; give them labels in a plan", subject.label));
  }

  [[nodiscard]] Settings objective_settings_of(const PlannedProblem& planned) const {
    Settings objective = planned.objective;
    if (study_.adjust) study_.adjust(objective);
    return objective;
  }

  static bool is_builtin(const std::string& name) {
    return std::ranges::count(builtin_case_names(), name) > 0 || functions::find_definition(name) != nullptr;
  }

  void refuse_idle_options() const {
    const ProblemOptions& options = study_.problem_options;
    const auto is_case = [](const Subject& subject) { return std::holds_alternative<Case>(subject.problem); };
    for (const auto& [option, given] : {std::pair{text::setting("demand"), options.demand.has_value()},
                                        {text::setting("demand_file"), !options.demand_file.empty()},
                                        {text::setting("demands"), !options.demands.empty()},
                                        {text::setting("loss_file"), !options.loss_file.empty()},
                                        {text::setting("loss_matrix"), !options.loss_matrix.empty()},
                                        {text::setting("loss_json"), !options.loss_json.empty()},
                                        {text::setting("loss_csv"), !options.loss_csv.empty()},
                                        {text::setting("demand_csv"), !options.demand_csv.empty()},
                                        {text::setting("demand_columns"), !options.demand_columns.empty()},
                                        {text::setting("demand_range"), !options.demand_range.empty()},
                                        {text::setting("variables"), !options.variables.empty()},
                                        {text::setting("fuel_prices"), !options.fuel_prices.empty()}}) {
      if (given && std::ranges::none_of(design_.subjects, is_case)) {
        throw InputError(text::compose("{} applies to dispatch cases, and the study has none", option));
      }
    }
    if (const char* name = first_grid_option(options);
        name != nullptr && std::ranges::none_of(design_.subjects, is_case))
      throw InputError(text::compose("{} applies to dispatch cases, and the study has none", text::setting(name)));
    if (objective_settings_of({}).against && std::ranges::none_of(design_.subjects, is_case)) {
      throw InputError(text::compose("{} applies to dispatch cases, and the study has none", text::setting("against")));
    }
    if (objective_suffix(objective_settings_of({})) != "@cost" && std::ranges::none_of(design_.subjects, is_case)) {
      throw InputError(text::compose("{} and {} apply to dispatch cases, and the study has none",
                                     text::setting("objective"), text::setting("weight")));
    }
    if ((options.dimension || options.shift) && std::ranges::all_of(design_.subjects, is_case)) {
      throw InputError(text::compose("{} applies to benchmark functions, and the study has none",
                                     options.shift ? text::setting("shift") : text::setting("dimension")));
    }
  }

  /// One list may hold cases and functions, and each takes the options of its kind.
  [[nodiscard]] Subject load_subject(const std::string& name, ProblemOptions options) const {
    if (functions::find_definition(name) == nullptr) {
      options = for_a_case(options);
    } else {
      options = {.dimension = options.dimension,
                 .shift = options.shift,
                 .cec_data = options.cec_data,
                 .on_notice = options.on_notice};
    }
    Subject subject{name, study_.load ? study_.load(name, options) : load_problem(name, options)};
    if (const auto* function = std::get_if<Function>(&subject.problem)) {
      if (has_known_minimum(*function)) subject.minimum = known_minimum(*function);
      if (function->own) subject.label = function->name;
    } else if (const std::string& own = std::get<Case>(subject.problem).name; !own.empty()) {
      subject.label = own;
    }
    return subject;
  }

  [[nodiscard]] Subject written_subject(const PlannedProblem& planned, const ProblemOptions& options) const {
    return {planned.name, case_from_text(planned.case_json, plan_.origin + ": " + planned.name, for_a_case(options))};
  }

  Settings asked_settings(const Problem& problem, const PlannedAlgorithm& algorithm) {
    Settings settings = algorithm.settings;
    const std::map<std::string, double> own = std::exchange(settings.parameters, {});
    const Settings planned = settings;
    if (study_.adjust) study_.adjust(settings);
    departs_ = departs_ || !same_runs(planned, settings);
    if (std::holds_alternative<Function>(problem)) copy_objective(settings, {});
    const std::map<std::string, double> adjusted = std::exchange(settings.parameters, {});
    if (!settings.start.empty()) throw InputError(text::compose("a study takes no {}", text::setting("start")));

    const std::map<std::string, double> known = settings.own_algorithm
                                                    ? settings.own_algorithm->parameters
                                                    : resolve(problem, {.algorithm = settings.algorithm}).parameters;
    const auto offer = [&](const std::map<std::string, double>& parameters, bool must_be_taken) {
      for (const auto& [name, value] : parameters) {
        if (must_be_taken) offered_.insert(name);
        if (known.contains(name)) settings.parameters[name] = value;
      }
    };
    for (const auto& parameter : known) taken_.insert(parameter.first);
    offer(algorithm.shared_parameters, study_.algorithms.empty());
    for (const auto& [name, value] : own) settings.parameters[name] = value;
    offer(adjusted, true);
    return with_named_settings(settings, algorithm.named);
  }

  /// If the plan gave the setting that is at fault, the cure is to edit the plan, so the message names its keys.
  [[nodiscard]] Message with_plan_keys(const Message& message, const PlannedAlgorithm& algorithm) const {
    Settings adjusted = algorithm.settings;
    if (study_.adjust) study_.adjust(adjusted);
    if (!algorithm.named.empty()) return with_bare_keys(message, algorithm.named);
    std::map<std::string_view, bool> from_plan = agreement(algorithm.settings, adjusted);
    from_plan["algorithm"] = study_.algorithms.empty();
    const auto at_fault = from_plan.find(message.setting());
    if (plan_.origin.empty() || at_fault == from_plan.end() || !at_fault->second) return message;
    Message spelled;
    for (const Message::Part& part : message.parts()) {
      if (part.kind == Message::Kind::kParameter) {
        spelled = spelled + "the parameter " + part.text;
      } else if (part.kind == Message::Kind::kSetting && from_plan.contains(part.text)) {
        spelled = spelled + (part.value.empty() ? part.text : fmt::format(R"("{}": "{}")", part.text, part.value));
      } else {
        spelled = spelled + Message(part);
      }
    }
    return spelled;
  }

  void add_cell(const Part& part, std::size_t subject, const PlannedAlgorithm& algorithm) {
    const auto& [label, problem, minimum] = design_.subjects[subject];
    if (design_.cells.size() == kMostCells) {
      throw InputError(
          fmt::format("the study has more pairs of problem and algorithm than the limit of {}", kMostCells));
    }
    try {
      Settings asked = asked_settings(problem, algorithm);
      const bool has_default_budget = !asked.iterations && !asked.evaluations;
      if (has_default_budget) asked.evaluations = kEqualBudget;
      const Settings settings = resolve(problem, asked);
      const std::string objective = objective_text(settings);
      if (const std::string& first = objectives_.emplace(subject, objective).first->second; first != objective) {
        throw InputError(
            fmt::format("its objective is {}, but that of another algorithm is {}; give the problem a label for each",
                        objective, first));
      }
      const auto [place, fresh] = cells_.emplace(std::pair(subject, algorithm.label), design_.cells.size());
      if (fresh) {
        design_.cells.push_back({subject, algorithm.label, part.title, settings, asked.evaluations,
                                 current_revision(problem, settings), design_.cells.size(), asked, has_default_budget});
      }
      if (!fresh && digest_of(design_.cells[place->second].settings) != digest_of(settings)) {
        throw InputError("two different algorithms have this name; rename one, or give it a label in a plan");
      }
      if (!fresh && !same_runs(design_.cells[place->second].settings, settings)) {
        throw InputError("it is asked for twice with different settings; give one a label");
      }
    } catch (const InputError& error) {
      throw InputError(text::compose("{}{} on {}: {}", plan_.origin.empty() ? "" : plan_.origin + ": ", algorithm.label,
                                     label, with_plan_keys(error.message(), algorithm)));
    }
  }

  const Study& study_;
  const Plan& plan_;
  const limits::Budget& budget_;
  Design design_;
  std::map<std::string, std::size_t> subjects_;
  std::map<std::pair<std::size_t, std::string>, std::size_t> cells_;
  std::map<std::size_t, std::string> objectives_;
  std::set<std::string> offered_;
  std::set<std::string> taken_;
  std::string skipped_;
  Message why_skipped_;
  bool departs_ = false;
};

}  // namespace

Design design_of(const Study& study, const limits::Budget& budget) {
  const Plan plan = selected_plan(study);
  Designer designer(study, plan, budget);
  for (const Part& part : plan.parts) designer.add(part);
  return designer.finish();
}

}  // namespace gridswarm::study
