#include "host/search/search_problem.hpp"

#include <fmt/format.h>

#include <cmath>
#include <memory>

#include "gridswarm/error.hpp"
#include "host/case/plain.hpp"
#include "host/day/fallback.hpp"
#include "host/day/grid_table.hpp"
#include "host/day/start.hpp"
#include "host/dispatch/dual_prices.hpp"
#include "host/dispatch/fallback.hpp"
#include "host/search/names.hpp"
#include "kernels/grid/table.hpp"

namespace gridswarm::search {
namespace {

/// The sum of all that is missed.
double violation_of(const Assessment& assessment) {
  double unbalanced = 0;
  double others = 0;
  for (const Violation& violation : assessment.violations) {
    (violation.kind == Violation::Kind::kBalance ? unbalanced : others) += violation.amount;
  }
  return std::max(unbalanced, std::abs(assessment.imbalance)) + others;
}

void add_box(SearchProblem& problem, const dispatch::PeriodModel& model) {
  for (const kernels::UnitRow& unit : model.units) {
    problem.low.push_back(unit.low);
    problem.high.push_back(unit.high);
  }
}

int loss_scratch_rows(const kernels::DispatchTable& table) {
  return table.has_loss ? kernels::kLossScratchRows * table.units : 0;
}

/// `finish` may improve a dispatch before it is judged.
auto assessor(const Case& system, const Settings& settings, std::function<void(std::vector<double>&)> finish = {}) {
  return [evaluator = std::make_shared<const cases::Evaluator>(system), joins_farms = !cases::has_grid_features(system),
          weights = cases::objective_weights(settings), penalty = settings.penalty.value_or(0),
          finish = std::move(finish)](std::span<const double> point, double /*kernel_objective*/, Run& run) {
    run.solution = joins_farms ? day::to_schedule(evaluator->system, point) : std::vector(point.begin(), point.end());
    if (finish) finish(run.solution);
    const Assessment assessment = evaluator->assess(run.solution);
    run.feasible = assessment.feasible;
    run.cost = assessment.cost;
    run.loss = assessment.loss;
    run.emission = assessment.emission;
    run.objective = cases::objective_of(weights, assessment) + penalty * violation_of(assessment);
  };
}

/// The parameter `work` counts millions.
constexpr double kStepsInWork = 1e6;

day::AutoStart find_start(const grid::GridModel& model, const Settings& settings, limits::Budget& budget) {
  const auto work = settings.parameters.find("work");
  return day::start_of_auto(model, work != settings.parameters.end() ? std::llround(work->second * kStepsInWork) : 0,
                            budget);
}

/// All of a SearchProblem for a day but its table and its kind. `auto` moves between feasible schedules, which only the
/// proportional repair both gives and leaves alone.
SearchProblem day_problem(day::DayModel& day, const Case& system, const Settings& settings, bool is_auto) {
  day.table.repair = is_auto ? kernels::Repair::kProportional : static_cast<kernels::Repair>(*settings.constraints);
  day.table.penalty = settings.penalty.value_or(0);
  SearchProblem problem{.assess_best = assessor(system, settings)};
  for (dispatch::PeriodModel& period : day.periods) {
    period.table.penalty = day.table.penalty;
    add_box(problem, period);
  }
  return problem;
}

void note_start(SearchProblem& problem, const Settings& settings, const day::AutoStart& start,
                const std::shared_ptr<const grid::GridModel>& model, const day::DayModel& day) {
  if (start.schedule.empty()) return;
  problem.is_solved = !day::leaves_room_for_moves(start, *model, day);
  problem.assess_best =
      assessor(model->system, settings, day::finish_of_auto(model, start.schedule, !problem.is_solved));
  if (start.steps) problem.work = static_cast<double>(*start.steps) / kStepsInWork;
}

/// The interior-point method gives the released fallback. Where it finds none, the general search has the last word.
void add_any_fallback(day::DayModel& day, const Case& system, limits::Budget& budget) {
  try {
    day::add_fallback(day, system);
  } catch (const InfeasibleError& error) {
    day::set_fallback(day, system, day::feasible_dispatch(system, budget, [&error] { throw error; }));
  }
}

SearchProblem prepare_day(const Case& system, const Settings& settings, bool is_auto, limits::Budget& budget) {
  const cases::ObjectiveWeights weights = cases::objective_weights(settings);
  day::DayModel day = day::build_day(system, weights, budget);
  const auto model = is_auto ? std::make_shared<const grid::GridModel>(system, weights) : nullptr;
  day::AutoStart start;
  try {
    if (is_auto) start = find_start(*model, settings, budget);
    if (start.schedule.empty()) add_any_fallback(day, system, budget);
  } catch (const limits::OutOfTime&) {
    day::set_fallback(day, system, day::hasty_schedule(day, system));
  }
  if (!start.schedule.empty()) day::set_fallback(day, system, start.schedule);
  for (const auto& [row, period, price] : start.prices) {
    if (model->rows[row].kind == Violation::Kind::kEmission) day.periods[period].table.prices.emission_price = -price;
  }
  SearchProblem problem = day_problem(day, system, settings, is_auto);
  note_start(problem, settings, start, model, day);
  problem.data = day.pack().values;
  problem.scratch_rows = kernels::kWindowScratchRows * day.table.units + loss_scratch_rows(day.periods[0].table);
  problem.kind = kernels::problem_kind(day.table.repair == kernels::Repair::kPenalty ? "day-penalty" : "day-repair");
  return problem;
}

SearchProblem prepare_grid(const Case& system, const Settings& settings, bool is_auto, limits::Budget& budget) {
  const auto model = std::make_shared<const grid::GridModel>(system, cases::objective_weights(settings));
  const grid::Subproblem whole(*model);
  const day::AutoStart start = is_auto ? find_start(*model, settings, budget) : day::AutoStart();
  const std::vector<double> fallback = start.schedule.empty() ? day::feasible_dispatch(system, budget) : start.schedule;
  day::DayModel day = day::grid_day(whole, fallback);
  SearchProblem problem = day_problem(day, system, settings, is_auto);
  note_start(problem, settings, start, model, day);
  problem.data = day::pack_grid(day, whole, fallback);
  problem.scratch_rows =
      kernels::kGridScratchRows * day.table.units + kernels::kCommitmentScratchRows * day.table.periods;
  problem.kind = kernels::problem_kind("grid");
  return problem;
}

/// The population alone can miss the optimum of a large system, of one under a cap, and of one that is mostly zones.
bool needs_a_start(const dispatch::PeriodModel& model) {
  constexpr std::size_t kFewUnits = 48;
  constexpr std::size_t kMostUnits = 2000;
  constexpr std::size_t kMostUnitsWithLoss = 200;
  double allowed = 0;
  for (const kernels::Range& range : model.ranges) allowed += range.high - range.low;
  const bool is_mostly_zones = 2 * allowed < model.table.total_high - model.table.total_low;
  return model.size() <= (model.table.has_loss ? kMostUnitsWithLoss : kMostUnits) &&
         (model.size() > kFewUnits || model.table.has_cap || is_mostly_zones);
}

SearchProblem prepare_period(const Case& system, const Settings& settings, const kernels::Description& algorithm,
                             limits::Budget& budget) {
  constexpr std::int64_t kStepsForAStart = 60'000'000;
  const cases::ObjectiveWeights weights = cases::objective_weights(settings);
  dispatch::PeriodModel model = dispatch::build_model(system, weights);
  try {
    dispatch::add_fallback(model, system);
  } catch (const InfeasibleError& error) {
    dispatch::set_fallback(
        model, dispatch::to_point(system, day::feasible_dispatch(system, budget, [&error] { throw error; })));
  }
  const bool has_start =
      algorithm.domain == kernels::Domain::kDispatch && !settings.own_algorithm && needs_a_start(model);
  SearchProblem problem = prepare_model(std::move(model), system, settings, algorithm);
  const std::vector<double> start =
      has_start ? day::start_of_auto(grid::GridModel(system, weights), kStepsForAStart, budget).schedule
                : std::vector<double>();
  if (!start.empty()) problem.starting_points = dispatch::to_point(system, start);
  return problem;
}

}  // namespace

int case_dimension(const Case& system) {
  validate(system);
  const std::size_t width =
      cases::has_grid_features(system) ? outputs_per_period(system) : dispatch::search_dimension(system);
  return static_cast<int>(system.demand.size() * width);
}

kernels::Domain domain_of(const Case& system) {
  return system.demand.size() > 1 || cases::has_grid_features(system) ? kernels::Domain::kDay
                                                                      : kernels::Domain::kDispatch;
}

SearchProblem prepare_case(const Case& system, const Settings& settings, const kernels::Description& algorithm,
                           limits::Budget& budget) {
  const bool is_auto = algorithm.domain == kernels::Domain::kDay && !settings.own_algorithm;
  if (cases::has_grid_features(system)) return prepare_grid(system, settings, is_auto, budget);
  return system.demand.size() > 1 ? prepare_day(system, settings, is_auto, budget)
                                  : prepare_period(system, settings, algorithm, budget);
}

SearchProblem prepare_model(dispatch::PeriodModel model, const Case& system, const Settings& settings,
                            const kernels::Description& algorithm, dispatch::EmissionAtPrice* shared) {
  if (algorithm.domain == kernels::Domain::kDispatch) dispatch::add_dual_prices(model, shared);
  model.table.penalty = settings.penalty.value_or(0);

  SearchProblem problem;
  add_box(problem, model);
  problem.data = model.pack();
  problem.scratch_rows = loss_scratch_rows(model.table);
  problem.kind = kernels::problem_kind(fmt::format("dispatch-{}", name_of(*settings.constraints)));
  problem.assess_best = assessor(system, settings);
  return problem;
}

}  // namespace gridswarm::search
