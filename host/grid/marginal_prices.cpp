#include "host/grid/marginal_prices.hpp"

#include "host/grid/convex_solve.hpp"

namespace gridswarm::grid {
namespace {

/// One more MW of load at a bus raises its island's balance, and moves the limits of each line by its factor.
std::vector<double> bus_prices(const GridModel& model, std::span<const RowPrice> multipliers) {
  const std::optional<network::PowerFlow>& power_flow = model.evaluator.power_flow;
  std::vector<double> islands(power_flow ? power_flow->topology.slack_buses.size() : 1);
  std::vector<double> lines(power_flow ? model.system.network->lines.size() : 0);
  for (const RowPrice& multiplier : multipliers) {
    const cases::CouplingRow& row = model.rows[multiplier.row];
    if (row.kind == Violation::Kind::kBalance) islands[row.subject] = multiplier.price / model.system.period_hours;
    if (row.kind == Violation::Kind::kLine) lines[row.subject] = multiplier.price / model.system.period_hours;
  }
  if (!power_flow) return islands;
  std::vector<double> prices = power_flow->sensitivities(lines);
  for (std::size_t bus = 0; bus < prices.size(); ++bus) prices[bus] += islands[power_flow->topology.island_of[bus]];
  return prices;
}

}  // namespace

std::vector<double> on_allowed_outputs(const Subproblem& problem, std::span<const double> dispatch) {
  const GridModel& model = *problem.model;
  std::vector<double> schedule(dispatch.begin(), dispatch.end());
  for (std::size_t cell = 0; cell < schedule.size(); ++cell) {
    const std::size_t output = problem.output_of(cell);
    double& x = schedule[cell];
    if (model.is_unit(output) && !cases::is_running(model.system.units[output], problem.period_of(cell), x)) {
      x = 0;
    } else if (!model.is_chp(output)) {
      x = problem.curve(cell).nearest_allowed(x, problem.running[cell]).value_or(x);
    }
  }
  return schedule;
}

double seconds_to_set_up(const Case& system) {
  const auto width = static_cast<double>(outputs_per_period(system));
  const auto periods = static_cast<double>(system.demand.size());
  const double network =
      system.network ? static_cast<double>(system.network->lines.size() * system.network->buses.size()) : 0;
  // Rough seconds for each cell, for each pair of a line and a bus, and for each entry of B in each period.
  return 5e-6 * width * periods + 4e-8 * network + (system.loss ? periods * width * width * (1e-7 + 3e-10 * width) : 0);
}

std::vector<std::vector<double>> marginal_prices(const Case& system, std::span<const double> dispatch,
                                                 limits::Budget budget) {
  constexpr double kLongestSetUp = 2;
  constexpr double kWholeTolerance = 1;
  budget.time_limit += limits::kSecondsOfGrace;
  const double needed = seconds_to_set_up(system);
  if (budget.is_cut_short() || budget.seconds() + needed > budget.time_limit ||
      (needed > kLongestSetUp && !system.network))
    return {};
  const GridModel model(system, {});
  const Subproblem problem(model);
  // Where no more can be supplied, any higher price would do as well. Widening each row picks the lowest.
  const ConvexSolution local = solve_locally(problem, problem.domains, on_allowed_outputs(problem, dispatch), budget,
                                             {.used_tolerance = kWholeTolerance});
  if (local.schedule.empty() || budget.is_cut_short()) return {};
  std::vector<std::vector<RowPrice>> by_period(model.periods);
  for (const RowPrice& multiplier : local.prices) by_period[multiplier.period].push_back(multiplier);
  std::vector<std::vector<double>> prices;
  prices.reserve(model.periods);
  for (const std::vector<RowPrice>& multipliers : by_period) prices.push_back(bus_prices(model, multipliers));
  return prices;
}

}  // namespace gridswarm::grid
