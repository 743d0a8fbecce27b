#include "host/day/start.hpp"

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/decomposition/feasibility.hpp"
#include "host/decomposition/recommit.hpp"
#include "host/decomposition/schedule_search.hpp"
#include "host/grid/convex_solve.hpp"
#include "kernels/day/objective.hpp"

namespace gridswarm::day {
namespace {

bool has_only_convex_units(const grid::GridModel& model) {
  for (std::size_t unit = 0; unit < model.system.units.size(); ++unit) {
    if (!model.curve(unit, 0).is_convex) return false;
  }
  return true;
}

/// Only this search changes a commitment, so it then waits longer for a gain. A step takes about 10 ns.
std::int64_t patience_for(const grid::GridModel& model) {
  constexpr std::int64_t kLeast = 40'000'000;
  constexpr std::int64_t kForACommittedCell = 250'000;
  const auto cells = static_cast<std::int64_t>(model.width * model.periods);
  return kLeast + (decomposition::has_commitment(model) ? kForACommittedCell * cells : 0);
}

}  // namespace

std::vector<double> feasible_dispatch(const Case& system, limits::Budget& budget,
                                      const std::function<void()>& diagnose) {
  decomposition::Feasibility found = decomposition::decide_feasibility(system, budget);
  if (!found.schedule.empty()) return std::move(found.schedule);
  if (!found.is_ruled_out) {
    budget.require_time();
    throw InfeasibleError("no feasible schedule was found, though one may exist: " + found.reason);
  }
  try {
    if (diagnose) diagnose();
  } catch (const InfeasibleError& error) {
    if (std::string_view(error.what()).starts_with("infeasible")) throw;
  } catch (const limits::OutOfTime&) {  // NOLINT(bugprone-empty-catch): the verdict stands without the details.
  }
  throw InfeasibleError("infeasible: " + found.reason);
}

std::vector<double> hasty_schedule(DayModel day, const Case& system) try {
  namespace lane = kernels::portable;
  add_period_fallbacks(day, system);
  const std::vector<double> table = day.pack().values;
  std::vector<double> point;
  for (const dispatch::PeriodModel& period : day.periods) {
    for (const kernels::UnitRow& unit : period.units) point.push_back((unit.low + unit.high) / 2);
  }
  std::vector<double> scratch((kernels::kWindowScratchRows + kernels::kLossScratchRows) * day.units());
  lane::LaneDraws unused({}, 0);
  lane::DayRepair({table.data(), static_cast<int>(point.size()), {point.data(), 1}, {scratch.data(), 1}, unused})
      .run(kernels::Repair::kProportional, unused);
  std::vector<double> schedule = to_schedule(system, point);
  if (!cases::assess(system, schedule).feasible) throw limits::OutOfTime();
  return schedule;
} catch (const InfeasibleError&) {
  throw limits::OutOfTime();
}

AutoStart start_of_auto(const grid::GridModel& model, std::int64_t most_steps, limits::Budget& budget) {
  constexpr std::int64_t kStepsForAnySchedule = 300'000'000;
  constexpr double kShareOfTime = 0.35;
  constexpr double kShareOfTimeAlone = 0.85;
  const double gap = 1e-6 * model.typical_price * model.typical_width;
  const double tree_share = model.periods == 1 ? 0.8 : decomposition::has_commitment(model) ? 0.05 : 0.3;
  decomposition::ScheduleSearch search(grid::Subproblem(model), {gap, tree_share, patience_for(model)}, budget);
  search.relax();
  search.find_any(kStepsForAnySchedule);
  if (search.best.schedule.empty() && search.lower_bound() < limits::kInfinity && !budget.is_cut_short()) {
    search.best.offer(search.whole, decomposition::decide_feasibility(model.system, budget).schedule);
  }
  if (search.best.schedule.empty()) return {};
  const double share = !budget.may_hurry ? 1 : has_only_convex_units(model) ? kShareOfTimeAlone : kShareOfTime;
  const std::int64_t steps = search.improve(most_steps, share * budget.time_limit);
  const bool was_hurried = search.was_hurried && steps < most_steps;
  return {search.best.schedule, search.prices(), search.best.objective - search.lower_bound(), search.is_closed(),
          was_hurried ? std::optional(steps) : std::nullopt};
}

std::function<void(std::vector<double>&)> finish_of_auto(const std::shared_ptr<const grid::GridModel>& model,
                                                         std::vector<double> start, bool polishes) {
  constexpr std::size_t kMostCellsToPolish = 3000;
  const auto whole = std::make_shared<const grid::Subproblem>(*model);
  decomposition::BestSchedule begun{.objective = whole->objective(start)};
  begun.schedule = std::move(start);
  return [model, whole, begun, polishes](std::vector<double>& schedule) {
    decomposition::BestSchedule best = begun;
    // A start that the user gave may rely on the tolerances, which only the plain evaluator knows exactly.
    if (const double objective = whole->objective(schedule);
        objective < best.objective && model->evaluator.assess(schedule).feasible) {
      best = {schedule, objective};
      limits::Budget budget;
      if (polishes && whole->cells() <= kMostCellsToPolish)
        best.offer(*whole, grid::descend(*whole, schedule, budget).schedule);
    }
    schedule = std::move(best.schedule);
  };
}

bool leaves_room_for_moves(const AutoStart& start, const grid::GridModel& model, const DayModel& day) {
  // The annealing ends at about twice this share of a barrier above the bound, for each cell of a large fleet.
  constexpr double kFinerThanAnnealing = 0.004;
  constexpr std::size_t kLargeFleet = 25;
  if (start.is_optimal || has_only_convex_units(model)) return false;
  const auto cells = static_cast<double>(model.width * model.periods);
  return model.periods == 1 || model.width < kLargeFleet || start.gap > kFinerThanAnnealing * day.table.barrier * cells;
}

}  // namespace gridswarm::day
