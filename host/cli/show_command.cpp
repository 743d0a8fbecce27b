#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "gridswarm/dispatch.hpp"
#include "host/cli/grid_text.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/terminal.hpp"

namespace gridswarm::cli {
namespace {

std::string optional_text(std::optional<double> value) { return value ? fmt::to_string(*value) : ""; }
std::string unless_zero(double value) { return value == 0 ? "" : fmt::to_string(value); }

void print_costs(const Case& system) {
  TerminalTable table({"unit", "bus", ">p_min", ">p_max", ">c0", ">c1", ">c2", ">c3", ">valve amplitude",
                       ">valve frequency", ">ramp up", ">ramp down", ">previous", "zones"});
  for (std::size_t i = 0; i < system.units.size(); ++i) {
    const Unit& unit = system.units[i];
    std::string zones;
    for (const Zone& zone : unit.zones) zones += fmt::format("({}, {}) ", zone.low, zone.high);
    if (!zones.empty()) zones.pop_back();
    const std::vector<Fuel> fuels = fuels_of(unit);
    for (std::size_t k = 0; k < fuels.size(); ++k) {
      const CostCurve& cost = fuels[k].cost;
      std::vector<std::string> row = {output_name(system, i) + (fuels.size() > 1 ? fmt::format(" fuel {}", k + 1) : ""),
                                      unit.bus,
                                      fmt::to_string(fuels[k].p_min),
                                      fmt::to_string(fuels[k].p_max),
                                      fmt::to_string(cost.c0),
                                      fmt::to_string(cost.c1),
                                      fmt::to_string(cost.c2),
                                      unless_zero(cost.c3),
                                      unless_zero(cost.valve_amplitude),
                                      unless_zero(cost.valve_frequency)};
      if (k == 0) {
        row.insert(row.end(),
                   {optional_text(unit.ramp_up), optional_text(unit.ramp_down), optional_text(unit.p_previous), zones});
      }
      table.add(std::move(row));
    }
  }
  print_wrapped("\nCost is c0 + c1 P + c2 P^2 + c3 P^3 + |amplitude sin(frequency (p_min - P))|");
  table.print_in_blocks(1);
}

void print_emission(const Case& system) {
  TerminalTable table({"unit", ">e0", ">e1", ">e2", ">exp_amplitude", ">exp_rate", ">max"});
  for (std::size_t i = 0; i < system.units.size(); ++i) {
    if (const auto& e = system.units[i].emission) {
      table.add({output_name(system, i), fmt::to_string(e->e0), fmt::to_string(e->e1), fmt::to_string(e->e2),
                 unless_zero(e->exp_amplitude), unless_zero(e->exp_rate), optional_text(e->max)});
    }
  }
  print_wrapped("\nEmission is e0 + e1 P + e2 P^2 + exp_amplitude exp(exp_rate P)");
  table.print_in_blocks(1);
  if (system.emission_max) print_line(fmt::format("The total may not exceed {}", *system.emission_max));
}

void print_loss(const Loss& loss) {
  constexpr std::size_t kWidestMatrix = 15;
  print_wrapped(fmt::format("\nLoss coefficients on a base of {} MVA, with B00 = {}", loss.base_mva, loss.b00));
  if (loss.b.size() > kWidestMatrix) {
    print_line(fmt::format("B is {0} by {0}; --json prints it", loss.b.size()));
    return;
  }
  std::vector<std::string> headings(loss.b.size() + 1, ">");
  headings[0] = "";
  TerminalTable table(headings);
  const auto add = [&table](const std::string& label, const std::vector<double>& values) {
    std::vector<std::string> row = {label};
    for (const double value : values) row.push_back(fmt::to_string(value));
    table.add(std::move(row));
  };
  for (const auto& row : loss.b) add(&row == &loss.b.front() ? "B" : "", row);
  if (!loss.b0.empty()) add("B0", loss.b0);
  table.print_in_blocks(1);
}

void print_demand(const Case& system) {
  const std::size_t periods = system.demand.size();
  if (periods_to_print(periods) == periods) {
    print_wrapped(fmt::format("Demand: {} MW", fmt::join(system.demand, " ")));
  } else {
    const auto [low, high] = std::ranges::minmax(system.demand);
    print_wrapped(fmt::format("Demand: from {} to {} MW in {} periods; --json prints them all", low, high, periods));
  }
  if (system.period_hours != 1) print_line(fmt::format("A period lasts {:g} minutes", 60 * system.period_hours));
}

Status run_show(const Arguments& arguments) {
  const Case system = read_case(arguments, "CASE");
  if (arguments.has("--json")) {
    print(case_to_json(system));
    return kDone;
  }
  print_wrapped(system.name + (system.description.empty() ? "" : ": " + system.description));
  if (!system.source.empty()) print_wrapped("Source: " + system.source);
  print_demand(system);
  if (const auto& reference = system.reference) {
    print_wrapped(fmt::format("Reference cost: {} ({}). {}", reference->cost, reference->status, reference->source));
  }
  if (!system.units.empty()) print_costs(system);
  if (has_emission(system)) print_emission(system);
  if (system.loss) print_loss(*system.loss);
  print_grid(system);
  return kDone;
}

}  // namespace

Command show_command() {
  return {"show", "Print a case as it was understood; with --json, as a case file", "gridswarm show eld6",
          Options{{"CASE", "", "A built-in case or a case file", Option::Count::kRequired}} + case_options(), run_show};
}

}  // namespace gridswarm::cli
