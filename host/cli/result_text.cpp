#include "host/cli/result_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/functions.hpp"
#include "gridswarm/names.hpp"
#include "host/cli/dispatch_text.hpp"
#include "host/cli/terminal.hpp"

namespace gridswarm::cli {
namespace {

/// Whether resolved settings ask for the cost and nothing else.
bool minimises_cost(const Settings& settings) {
  return settings.weight ? *settings.weight == 1 : settings.objective.value_or(Objective::kCost) == Objective::kCost;
}

void print_feasible(const Case& system, std::span<const double> dispatch, PriceRows prices, const std::string& origin) {
  print_dispatch(system, dispatch, {.prices = prices, .with_costs = true});
  print_line(fmt::format("\nThe best dispatch, from {}, is feasible.", origin));
  print_totals(system, dispatch, check(system, dispatch));
}

void print_best(const Function& function, const Run& best) {
  TerminalTable table({">j", ">x"});
  for (std::size_t j = 0; j < best.solution.size(); ++j)
    table.add({std::to_string(j + 1), fmt::format("{}", best.solution[j])});
  table.print();
  print_line(fmt::format("\nThe best point, from run {}, has the objective {}", best.run, best.objective));
  const double minimum = known_minimum(function);
  print_line(fmt::format("Its error against the known minimum, {}, is {:.6g}", minimum, best.objective - minimum));
}

void print_statistics(const Result& result, const Function* function) {
  const bool on_a_case = function == nullptr;
  // Emission and loss are small numbers, which need more places than a cost.
  const bool includes_cost = minimises_cost(result.settings) || result.settings.weight > 0;
  const int places = includes_cost ? 4 : 6;
  TerminalTable table({"runs", ">best", ">mean", ">median", ">worst", ">std"});
  const auto add = [&](const std::string& label, const Summary& summary) {
    std::vector<std::string> row = {label};
    for (const double value : {summary.best, summary.mean, summary.median, summary.worst, summary.std}) {
      row.push_back(on_a_case ? fmt::format("{:.{}f}", value, places) : fmt::format("{:.10g}", value));
    }
    table.add(std::move(row));
  };
  const auto feasible = std::ranges::count_if(result.runs, &Run::feasible);
  if (result.summary) add(fmt::format("{} of {} feasible", feasible, result.runs.size()), *result.summary);
  if (result.summary && !on_a_case && known_minimum(*function) != 0) {
    add("their errors", *error_summary(*function, result));
  }
  if (const std::optional<Summary> penalised = penalised_summary(result)) {
    add(fmt::format("all {}, infeasible too, with the penalty", result.runs.size()), *penalised);
  }
  print_line();
  if (!minimises_cost(result.settings)) print_line("Statistics of the objective, " + objective_text(result.settings));
  table.print();
}

void print_gap(const Settings& settings, const OptimalityGap& gap) {
  if (!gap.lower_bound) return;
  const std::string subject = settings.weight ? "weighted sum" : objective_text(settings);
  const int places = minimises_cost(settings) ? 4 : 6;
  print_line(fmt::format("Proven lower bound {}{}{}", minimises_cost(settings) ? "" : "on the " + subject + " ",
                         bound_text(*gap.lower_bound, places),
                         gap.gap ? fmt::format("; the gap to the best run is {:.{}f}", *gap.gap, places) : ""));
}

void print_cheaper(const Result& result, double cost, bool is_printed) {
  const std::string found =
      result.best ? fmt::format("costs {:.4f} less than the best run", result.runs[*result.best].cost - cost)
                  : fmt::format("is feasible and costs {:.4f}", cost);
  print_wrapped(fmt::format("The proof found a dispatch that {}; {}.", found,
                            is_printed ? "it is the one above" : "prove or --json gives it"));
}

}  // namespace

std::string bound_text(double lower_bound, int places) {
  const double scale = std::pow(10.0, places);
  return fmt::format("{:.{}f}", std::floor(lower_bound * scale) / scale, places);
}

void print_result(const Problem& problem, const Result& result, const OptimalityGap& gap) {
  const Settings& settings = result.settings;
  const std::string size = settings.evaluations
                               ? fmt::format("{} evaluations a run", *settings.evaluations)
                               : fmt::format("{} members, {} generations", *settings.population, *settings.iterations);
  print_line(fmt::format("{} by {}: {}, seed {}{}{}\n",
                         printable(std::visit([](const auto& which) { return which.name; }, problem)),
                         printable(settings.algorithm), size, settings.seed,
                         settings.constraints ? ", constraints " + name_of(*settings.constraints) : "",
                         settings.precision == Precision::kSingle ? ", single precision" : ""));
  const Case* system = std::get_if<Case>(&problem);
  const bool prints_cheaper = system != nullptr && gap.cheaper && settings.algorithm == "auto";
  if (prints_cheaper) {
    print_feasible(*system, gap.cheaper->solution, gap.cheaper->prices, "the proof");
  } else if (result.best && system != nullptr) {
    const Run& best = result.runs[*result.best];
    print_feasible(*system, best.solution, result.prices, fmt::format("run {}", best.run));
  } else if (result.best) {
    print_best(std::get<Function>(problem), result.runs[*result.best]);
  } else {
    print_line("No run ended feasible, so there is no solution to show.");
  }
  print_statistics(result, std::get_if<Function>(&problem));
  print_line(fmt::format("\n{} evaluations in {:.3f} s on {} ({}{})", result.evaluations, result.seconds,
                         result.backend, result.processor,
                         result.cuda_schedule ? ", " + name_of(*result.cuda_schedule) : ""));
  print_gap(settings, gap);
  if (gap.cheaper && gap.cheaper->cost) print_cheaper(result, *gap.cheaper->cost, prints_cheaper);
}

}  // namespace gridswarm::cli
