#include "host/decomposition/feasibility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/commitment/rules.hpp"
#include "host/decomposition/schedule_search.hpp"
#include "host/grid/convex_solve.hpp"

namespace gridswarm::decomposition {
namespace {

constexpr std::int64_t kStepsForAVerdict = 1'500'000'000;
/// Without costs, any schedule closes the gap.
constexpr SearchAim kAnySchedule{.gap = 1e-6};

std::string in_period(const grid::GridModel& model, std::size_t period, const std::string& cause) {
  return model.periods > 1 ? fmt::format("period {}: {}", period + 1, cause) : cause;
}

/// The first period that some unit cannot get through, even on its own.
std::optional<std::string> stuck_unit(const Subproblem& whole, limits::Budget& budget) {
  Lagrangian prices(whole);
  prices.set({}, LossEnclosure(whole, std::vector<double>(whole.cells()), budget));
  std::optional<std::size_t> first;
  for (const Asset& asset : assets_of(whole)) {
    std::vector<double> point(asset.cells.size());
    const auto pricer = pricer_for(whole, asset, part_of<Interval>(asset, whole.domains), RampHandling::kKept, budget);
    if (pricer->minimise(prices, point, budget).value < limits::kInfinity) continue;
    first = std::min(asset.cells[pricer->dead_end()], first.value_or(whole.cells()));
  }
  if (!first) return std::nullopt;
  return in_period(
      *whole.model, whole.period_of(*first),
      fmt::format("{} has no output that its limits, ramps, zones, emission cap and minimum times all allow",
                  output_name(whole.model->system, whole.output_of(*first))));
}

/// Bisects for the first period t such that periods 0 to t have no schedule. Returns t, and a row that they miss.
RowPrice first_dead_end(const grid::GridModel& model, limits::Budget& budget) {
  const std::size_t balance = model.evaluator.rows.size() - 1;
  RowPrice found{balance, model.periods - 1};
  for (std::size_t met = 0, tried = model.periods; tried > met; tried = (met + found.period + 1) / 2) {
    ScheduleSearch search(Subproblem(model, 0, tried), kAnySchedule, budget);
    search.relax();
    search.find_any(kStepsForAVerdict / 10);
    if (search.lower_bound() < limits::kInfinity) {
      met = tried;
      continue;
    }
    found = {search.missed_row().value_or(found.row), tried - 1};
  }
  return found;
}

/// Names the units whose state before the first period still decides whether they run, or is empty.
std::string held_units(const Case& system, std::size_t period) {
  constexpr int kMostNamed = 4;
  std::string text;
  int held = 0;
  for (std::size_t i = 0; i < system.units.size(); ++i) {
    const std::optional<Commitment>& rules = system.units[i].commitment;
    if (!rules || !rules->initial_hours) continue;
    commitment::OnOff status = commitment::initial_status(system.units[i]);
    status.hours += static_cast<double>(period) * system.period_hours;
    if (commitment::hours_to_wait(*rules, status) == 0 || ++held > kMostNamed) continue;
    text += fmt::format("{}{} {}", held == 1 ? "; initial_hours and the minimum times still hold " : ", ",
                        output_name(system, i), status.on ? "on" : "off");
  }
  return held > kMostNamed ? fmt::format("{}, and {} more", text, held - kMostNamed) : text;
}

std::string cause_of(const ScheduleSearch& search, limits::Budget& budget) {
  const grid::GridModel& model = *search.whole.model;
  const auto requirement = [&model](const RowPrice& row) {
    return cases::requirement_of(model.system, model.rows[row.row], row.period);
  };
  if (search.misses.empty() || search.nodes() > 0) {
    const RowPrice row = first_dead_end(model, budget);
    return in_period(model, row.period,
                     requirement(row) + " cannot be met by any outputs that the units may take" +
                         held_units(model.system, row.period));
  }
  const RowPrice miss = std::ranges::min(
      search.misses, {}, [](const RowPrice& row) { return std::pair(row.period, -std::abs(row.price)); });
  return in_period(
      model, miss.period,
      fmt::format("{} cannot be met together with the other constraints: the nearest schedule is {} it by {:.6g}",
                  requirement(miss), miss.price > 0 ? "below" : "above", std::abs(miss.price)));
}

}  // namespace

Feasibility decide_feasibility(const Case& system, limits::Budget& budget) {
  const grid::GridModel model(system, {0, 0, 0});
  ScheduleSearch search(Subproblem(model), kAnySchedule, budget);
  search.relax();
  const bool is_central = !search.best.schedule.empty();
  if (!is_central && !budget.is_cut_short()) {
    if (std::optional<std::string> reason = stuck_unit(search.whole, budget)) return {{}, true, std::move(*reason)};
  }
  search.find_any(kStepsForAVerdict);
  if (search.lower_bound() == limits::kInfinity) return {{}, true, cause_of(search, budget)};
  if (search.best.schedule.empty())
    return {{}, false, "the zones, ramps and minimum times leave too many ways to try them all"};
  if (is_central) return {search.best.schedule};
  const grid::ConvexSolution centre =
      grid::solve_locally(search.whole, search.whole.domains, search.best.schedule, budget);
  return {centre.is_feasible ? centre.schedule : search.best.schedule};
}

}  // namespace gridswarm::decomposition
