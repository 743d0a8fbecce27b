#include "host/search/resolved_search.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/dispatch/price_factor.hpp"
#include "host/limits/limits.hpp"
#include "host/own/algorithm.hpp"
#include "host/search/search_problem.hpp"
#include "host/search/single_limits.hpp"
#include "host/text/message.hpp"
#include "host/text/spelling.hpp"
#include "kernels/backends/loop_run.hpp"

namespace gridswarm::search {
namespace {

using kernels::AlgorithmEntry;
using kernels::Domain;

constexpr double kDefaultPenalty = 100;
constexpr std::int64_t kDefaultBudgetOfALoop = 50'000;

/// Acronyms that the literature uses for several algorithms.
void refuse_ambiguous(const std::string& name) {
  if (name == "ssa" || name == "SSA") {
    throw InputError(
        text::compose("{}: '{}' is ambiguous; say squirrel (as in Qu et al. 2023), sparrow (Zhang et al. 2024) or salp "
                      "(Ye et al. 2024)",
                      text::setting("algorithm"), name));
  }
  if (name == "csa" || name == "CSA") {
    throw InputError(
        text::compose("{}: '{}' is ambiguous; say cuckoo-search (crow search and chameleon swarm are not included)",
                      text::setting("algorithm"), name));
  }
}

Domain domain_for(const Case* system) { return system != nullptr ? search::domain_of(*system) : Domain::kFunction; }

const AlgorithmEntry& algorithm_named(const std::string& name, Domain domain) {
  refuse_ambiguous(name);
  if (const AlgorithmEntry* found = kernels::find_algorithm(name, domain)) return *found;
  if (const std::size_t space = name.find(' '), equals = name.find('='); space < equals && equals < name.size()) {
    throw InputError(text::compose(
        "{}: only a study takes settings within a name; give {} alone, and {}={}", text::setting("algorithm"),
        name.substr(0, space), text::parameter(name.substr(space + 1, equals - space - 1)), name.substr(equals + 1)));
  }
  std::vector<std::string> names;
  for (const AlgorithmEntry& entry : kernels::algorithms()) {
    if (entry.description.solves(domain)) names.emplace_back(entry.description.name);
  }
  throw InputError(text::compose("{}: there is no algorithm '{}'{}; see {}", text::setting("algorithm"), name,
                                 text::did_you_mean(name, names), text::listing("algorithms")));
}

void resolve_algorithm(ResolvedSearch& resolved, Domain domain) {
  Settings& settings = resolved.settings;
  if (!settings.own_algorithm && own::code_reference(settings.algorithm)) {
    settings.own_algorithm = load_algorithm(settings.algorithm);
  }
  if (!settings.own_algorithm) {
    resolved.algorithm = &algorithm_named(settings.algorithm, domain);
    return;
  }
  resolved.hold(own::entry_of(*settings.own_algorithm));
  settings.algorithm = own::label_of(*settings.own_algorithm);
  if (!resolved.algorithm->description.solves(domain)) {
    throw InputError(text::compose("{}: the domain in the description of {} is another kind of problem",
                                   text::setting("algorithm"), settings.algorithm));
  }
}

void resolve_precision(ResolvedSearch& resolved, const Case* system) {
  if (resolved.settings.precision != Precision::kSingle) return;
  if (system != nullptr) require_case_in_singles(*system);
  require_algorithm_in_singles(resolved.settings);
  if (resolved.algorithm->in_singles) resolved.hold(resolved.algorithm->in_singles());
}

void resolve_parameters(ResolvedSearch& resolved) {
  std::map<std::string, double>& values = resolved.settings.parameters;
  std::vector<std::string> names;
  for (const kernels::Parameter& parameter : resolved.algorithm->parameters()) {
    const double value = values.try_emplace(parameter.name, parameter.value).first->second;
    if (!(value >= parameter.least && value <= parameter.most) || (parameter.whole && value != std::floor(value))) {
      throw InputError(text::compose("{} must be {}from {} to {}, got {}", text::parameter(parameter.name),
                                     parameter.whole ? "a whole number " : "", parameter.least, parameter.most, value));
    }
    resolved.parameters.at(names.size()) = value;
    names.emplace_back(parameter.name);
  }
  for (const auto& [name, value] : values) {
    if (std::ranges::find(names, name) != names.end()) continue;
    throw InputError(text::compose("{}: {} has no parameter '{}'; it has {}", text::setting("parameters"),
                                   resolved.settings.algorithm, name,
                                   names.empty() ? "none" : fmt::to_string(fmt::join(names, ", "))));
  }
}

void resolve_constraints(Settings& settings, bool on_a_case) {
  if (!on_a_case) {
    settings.constraints.reset();
    settings.penalty.reset();
    return;
  }
  if (!settings.constraints)
    settings.constraints = settings.penalty ? Constraints::kPenalty : Constraints::kProportional;
  if (settings.constraints != Constraints::kPenalty) {
    if (settings.penalty)
      throw InputError(
          text::compose("{} applies only with {}", text::setting("penalty"), text::setting("constraints", "penalty")));
    return;
  }
  settings.penalty = settings.penalty.value_or(kDefaultPenalty);
  if (!(*settings.penalty >= 0 && *settings.penalty <= limits::kCoefficient)) {
    throw InputError(text::compose("{} must be from 0 to {:g}, got {}", text::setting("penalty"), limits::kCoefficient,
                                   *settings.penalty));
  }
}

void resolve_objective(Settings& settings, const Case* system) {
  if (settings.price_factor && !settings.weight)
    throw InputError(text::compose("{} applies only with {}", text::setting("price_factor"), text::setting("weight")));
  const Objective objective = settings.objective.value_or(settings.weight ? Objective::kEmission : Objective::kCost);
  if (settings.weight && objective == Objective::kCost) {
    throw InputError(text::compose("{} sets the cost against another objective, so it needs {} or loss",
                                   text::setting("weight"), text::setting("objective", "emission")));
  }
  settings.objective.reset();
  if (system == nullptr) {
    if (objective == Objective::kCost) return;
    throw InputError(text::compose("{} and {} apply to dispatch cases, not to a function", text::setting("objective"),
                                   text::setting("weight")));
  }
  require_data_for(*system, objective);
  settings.objective = objective;
  if (!settings.weight) return;
  if (!(*settings.weight >= 0 && *settings.weight <= 1)) {
    throw InputError(text::compose("{} must be from 0 to 1, got {}", text::setting("weight"), *settings.weight));
  }
  if (!settings.price_factor) settings.price_factor = dispatch::price_factor(*system, objective);
  if (!settings.price_factor) {
    throw InputError(text::compose("{} needs {} here: no unit has a positive cost and {} at its p_max",
                                   text::setting("weight"), text::setting("price_factor"),
                                   objective == Objective::kEmission ? "emission" : "output"));
  }
  if (!(*settings.price_factor > 0 && *settings.price_factor <= limits::kCoefficient)) {
    throw InputError(text::compose("{} must be above 0 and at most {:g}, got {}", text::setting("price_factor"),
                                   limits::kCoefficient, *settings.price_factor));
  }
}

void check_second_objective(const ResolvedSearch& resolved, const Case* system) {
  const Settings& settings = resolved.settings;
  if (!settings.against) return;
  const Message against = text::setting("against");
  if (system == nullptr) throw InputError(text::compose("{} applies to dispatch cases, not to a function", against));
  if (settings.against == Objective::kCost)
    throw InputError(text::compose("{} must be emission or loss, not cost", against));
  if (!resolved.algorithm->needs.two_objectives) {
    throw InputError(text::compose("{} needs an algorithm for two objectives, such as nsga2 or moead, but {} has one",
                                   against, settings.algorithm));
  }
  if (settings.objective != Objective::kCost) {
    throw InputError(text::compose("{} sets both objectives, so leave out {} and {}", against,
                                   text::setting("objective"), text::setting("weight")));
  }
  if (settings.constraints == Constraints::kPenalty) {
    throw InputError(text::compose("{} compares only feasible dispatches, so it takes no penalty; give {}",
                                   settings.algorithm, text::setting("constraints", "proportional")));
  }
  require_data_for(*system, *settings.against);
}

std::int64_t trials_in(const std::vector<kernels::Phase>& phases, int active_members) {
  std::int64_t trials = 0;
  for (const kernels::Phase& phase : phases) trials += std::min(phase.trials, active_members);
  return trials;
}

/// The last number from `first` to `last` that `holds`, which is true of `first` and never true again once false.
/// The strides double and then halve, so a near answer is found soon.
template <class Predicate>
std::int64_t last_that(std::int64_t first, std::int64_t last, Predicate holds) {
  std::int64_t stride = 1;
  for (; first + stride <= last && holds(first + stride); stride *= 2) first += stride;
  while ((stride /= 2) > 0) {
    if (first + stride <= last && holds(first + stride)) first += stride;
  }
  return first;
}

/// Each phase of each generation needs a number of its own in a 32-bit word of the random generator's counter.
std::int64_t most_iterations(const ResolvedSearch& resolved) {
  const std::size_t phases = std::max(resolved.algorithm->phases(resolved.shape()).size(),
                                      resolved.algorithm->start_phases(resolved.shape()).size());
  return std::min(limits::kIterations, static_cast<std::int64_t>(limits::kLastRun / phases) - 1);
}

std::int64_t iterations_within(ResolvedSearch resolved, std::int64_t budget) {
  const auto spent = [&resolved](std::int64_t iterations) {
    resolved.settings.iterations = iterations;
    return resolved.evaluations_after({static_cast<int>(iterations)})[0];
  };
  if (budget < spent(0)) {
    throw InputError(text::compose("{} is {}, but the starting population of {} alone takes {}; raise it or lower {}",
                                   text::setting("evaluations"), budget, resolved.settings.algorithm, spent(0),
                                   text::setting("population")));
  }
  const std::int64_t most = most_iterations(resolved);
  const std::int64_t fitting = last_that(0, most + 1, [&](std::int64_t count) { return spent(count) <= budget; });
  if (fitting > most) {
    throw InputError(text::compose("{} is {}, which allows more than the limit of {} generations",
                                   text::setting("evaluations"), budget, most));
  }
  return fitting;
}

/// A loop that is given iterations gets the budget of an algorithm with one phase.
void resolve_budget(Settings& settings) {
  if (settings.population) require_between(text::setting("population"), *settings.population, 1, limits::kPopulation);
  if (settings.iterations && !settings.population) {
    throw InputError(text::compose("{} means nothing to {}, which has a loop of its own; give {}, or {} as well",
                                   text::setting("iterations"), settings.algorithm, text::setting("evaluations"),
                                   text::setting("population")));
  }
  if (settings.iterations) {
    require_between(text::setting("iterations"), *settings.iterations, 0, limits::kIterations);
    settings.evaluations = *settings.population * (*settings.iterations + 1);
    settings.iterations.reset();
  }
  settings.evaluations = settings.evaluations.value_or(kDefaultBudgetOfALoop);
  require_between(text::setting("evaluations"), *settings.evaluations, 1, limits::kIterations);
}

void resolve_size(ResolvedSearch& resolved) {
  Settings& settings = resolved.settings;
  const AlgorithmEntry& algorithm = *resolved.algorithm;
  if (settings.iterations && settings.evaluations)
    throw InputError(
        text::compose("give {} or {}, not both", text::setting("iterations"), text::setting("evaluations")));
  if (has_loop(settings)) return resolve_budget(settings);
  const kernels::DefaultSize size =
      algorithm.default_size != nullptr
          ? algorithm.default_size(resolved.dimension)
          : kernels::DefaultSize{algorithm.description.population, algorithm.description.iterations};
  settings.population = settings.population.value_or(size.population);
  require_between(text::setting("population"), *settings.population, limits::kLeastPopulation, limits::kPopulation);
  if (const OwnAlgorithm* rule = settings.own_algorithm.get(); rule != nullptr && rule->write_rule) {
    own::add_rule(*resolved.held_entry,
                  rule->write_rule(resolved.dimension, static_cast<int>(*settings.population), settings.parameters));
  }
  const bool default_budget = size.evaluations > 0 && !settings.iterations && !settings.evaluations;
  const std::int64_t iterations = settings.iterations.value_or(size.iterations);
  settings.iterations = 0;
  if (default_budget) settings.evaluations = std::max(size.evaluations, resolved.evaluations_after({0})[0]);
  settings.iterations = settings.evaluations ? iterations_within(resolved, *settings.evaluations) : iterations;
  require_between(text::setting("iterations"), *settings.iterations, 0, most_iterations(resolved));
  settings.evaluations.reset();
}

}  // namespace

void require_between(const Message& what, std::int64_t value, std::int64_t least, std::int64_t most) {
  if (value < least) throw InputError(text::compose("{} must be at least {}, got {}", what, least, value));
  if (value > most) throw InputError(text::compose("{} is {}, beyond the limit of {}", what, value, most));
}

void require_data_for(const Case& system, Objective objective) {
  const std::string name = system.name.empty() ? "the case" : system.name;
  if (objective == Objective::kEmission && !has_emission(system)) {
    throw InputError(fmt::format("{} has no emission to minimise: no unit has emission coefficients", name));
  }
  if (objective == Objective::kLoss && system.network)
    throw InputError(fmt::format("{} has no loss to minimise: the DC power flow of its network has none", name));
  if (objective == Objective::kLoss && !system.loss) {
    throw InputError(text::compose("{} has no loss to minimise: give its B-coefficients with {}", name,
                                   text::setting("loss_file", "FILE")));
  }
}

void ResolvedSearch::hold(kernels::AlgorithmEntry entry) {
  held_entry = std::make_shared<AlgorithmEntry>(std::move(entry));
  algorithm = held_entry.get();
}

kernels::Shape ResolvedSearch::shape() const {
  if (has_loop(settings))
    return {kernels::kLoopRows, dimension, static_cast<int>(*settings.evaluations - 1), parameters.data()};
  return {static_cast<int>(*settings.population), dimension, static_cast<int>(*settings.iterations), parameters.data()};
}

std::vector<std::int64_t> ResolvedSearch::evaluations_after(const std::vector<int>& generations) const {
  std::vector<std::int64_t> counts;
  if (has_loop(settings)) {
    for (const int generation : generations) counts.push_back(generation + 1);
    return counts;
  }
  const kernels::Shape size = shape();
  const std::vector<kernels::Phase> phases = algorithm->phases(size);
  std::int64_t spent = trials_in(algorithm->start_phases(size), size.population);
  int t = 0;
  for (const int generation : generations) {
    while (t < generation && algorithm->active_members != nullptr) {
      const int active = algorithm->active_members(size, t + 1);
      const auto as_many = [&](std::int64_t later) {
        return algorithm->active_members(size, static_cast<int>(later)) == active;
      };
      const auto until = static_cast<int>(last_that(t + 1, generation, as_many));
      spent += (until - t) * trials_in(phases, active);
      t = until;
    }
    spent += (generation - t) * trials_in(phases, size.population);
    t = generation;
    counts.push_back(spent);
  }
  return counts;
}

ResolvedSearch resolve_search(const Problem& problem, const Settings& settings) {
  return resolve_search(std::get_if<Case>(&problem), search_dimension(problem), settings);
}

ResolvedSearch resolve_search(const Case* system, int dimension, const Settings& settings) {
  const bool on_a_case = system != nullptr;
  ResolvedSearch resolved{.settings = settings, .dimension = dimension};
  resolve_algorithm(resolved, domain_for(system));
  resolve_precision(resolved, system);
  require_between(text::setting("runs"), settings.runs, 1, limits::kRuns);
  require_between(text::setting("first_run"), settings.first_run, 0, limits::kLastRun + 1 - settings.runs);
  resolve_parameters(resolved);
  resolve_constraints(resolved.settings, on_a_case);
  resolve_objective(resolved.settings, system);
  check_second_objective(resolved, system);
  resolve_size(resolved);
  if (settings.precision == Precision::kSingle) {
    require_size_in_singles(resolved.shape(), resolved.algorithm->state_sizes(resolved.shape()));
  }
  const bool unit_by_default = on_a_case && resolved.algorithm->description.unit_coordinates_on_a_case;
  resolved.settings.coordinates =
      settings.coordinates.value_or(unit_by_default ? Coordinates::kUnit : Coordinates::kNative);
  return resolved;
}

}  // namespace gridswarm::search

namespace gridswarm {

Settings resolve(const Problem& problem, const Settings& settings) {
  const search::ResolvedSearch resolved = search::resolve_search(problem, settings);
  // Only a prepared function shows whether it fits singles.
  if (settings.precision == Precision::kSingle && std::holds_alternative<Function>(problem)) {
    search::prepare_problem(problem, resolved.settings, resolved.algorithm->description);
  }
  return resolved.settings;
}

}  // namespace gridswarm
