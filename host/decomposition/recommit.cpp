#include "host/decomposition/recommit.hpp"

#include <algorithm>
#include <deque>

#include "host/case/plain.hpp"
#include "host/commitment/annealing.hpp"
#include "host/commitment/trajectory.hpp"
#include "host/decomposition/cell_minimiser.hpp"

namespace gridswarm::decomposition {
namespace {

/// Close together where many units are at the margin, and with a steep one at each end for what cannot be met.
std::vector<double> price_list(const Subproblem& problem) {
  constexpr int kForEachUnit = 24;
  constexpr std::size_t kMostPrices = 256;
  const grid::GridModel& model = *problem.model;
  std::vector<double> slopes = {0};
  for (std::size_t unit = 0; unit < model.system.units.size(); ++unit) {
    const grid::OutputCurve& curve = model.curve(unit, 0);
    for (int k = 0; k <= kForEachUnit && !curve.allowed.empty(); ++k) {
      const Interval hull{curve.allowed.front().low, curve.allowed.back().high};
      const double x = *curve.nearest_allowed(hull.low + hull.width() * k / kForEachUnit, hull);
      slopes.push_back(curve.on(curve.stretch_at(x), x, false).slope);
    }
  }
  std::ranges::sort(slopes);
  slopes.erase(std::unique(slopes.begin(), slopes.end()), slopes.end());
  const std::size_t count = std::min(slopes.size(), kMostPrices);
  const double steep = 20 * model.typical_price;
  std::vector<double> prices = {slopes.front() - steep};
  for (std::size_t k = 0; k < count; ++k)
    prices.push_back(slopes[k * (slopes.size() - 1) / std::max<std::size_t>(count - 1, 1)]);
  prices.push_back(slopes.back() + steep);
  return prices;
}

class CommitmentWriter {
 public:
  CommitmentWriter(const Subproblem& problem, std::span<const double> schedule, limits::Budget& budget)
      : problem_(problem),
        model_(*problem.model),
        schedule_(schedule),
        budget_(budget),
        prices_(price_list(problem)),
        lagrangian_(problem) {
    lagrangian_.set({}, LossEnclosure(problem, schedule, budget));
    for (std::size_t r = 0; r < model_.evaluator.rows.size(); ++r) {
      if (model_.rows[r].kind == Violation::Kind::kReserve) reserves_.push_back(r);
    }
    written = {.periods = problem.periods,
               .prices = prices_.size(),
               .requirements = 1 + reserves_.size(),
               .period_hours = model_.system.period_hours,
               .typical_price = model_.typical_price,
               .typical_width = model_.typical_width};
    for (std::size_t t = 0; t < problem.periods; ++t) add_period(t);
    for (std::size_t output = 0; output < model_.layout.place(OutputKind::kStorage); ++output) add_output(output);
  }

  commitment::CommitmentProblem written;
  std::vector<std::size_t> units;  ///< The number of each that is written.

 private:
  /// The first requirement is the demand with the largest reserve. Each of the others is a reserve, as the ramps cap
  /// it.
  void add_period(std::size_t t) {
    const auto outputs = schedule_.subspan(t * model_.width, model_.width);
    double demand = model_.system.demand[problem_.first + t] + cases::transmission_loss(model_.system, outputs);
    for (std::size_t k = model_.layout.place(OutputKind::kStorage); k < model_.layout.power_outputs(); ++k)
      demand -= outputs[k];
    for (const double price : prices_) written.others.push_back(price * demand);
    double largest = 0;
    for (const std::size_t r : reserves_) largest = std::max(largest, problem_.limits_of(r, t).low);
    written.needs.push_back(demand + largest);
    for (const std::size_t r : reserves_) written.needs.push_back(problem_.limits_of(r, t).low);
  }

  /// Null if the cell cannot run.
  const double* priced_table(std::size_t cell) {
    const CellMinimiser minimiser(problem_, cell, problem_.running[cell]);
    std::vector<double>& table = tables_.emplace_back();
    for (const double price : prices_) {
      double x = 0;
      lagrangian_.smooth[cell].linear = -price;
      table.push_back(minimiser.minimise(lagrangian_, x, budget_).value);
    }
    return table[0] == limits::kInfinity ? nullptr : table.data();
  }

  [[nodiscard]] std::vector<double> capacities_of(std::size_t cell) const {
    const std::size_t output = problem_.output_of(cell);
    const Interval range = problem_.running[cell];
    std::vector<double> capacities(written.requirements);
    if (range.is_empty()) return capacities;
    capacities[0] = range.high;
    if (!model_.is_unit(output)) {
      // The wind may be capped, so it counts only for what it gives.
      if (model_.layout.source(output).kind == OutputKind::kWindFarm) capacities[0] = schedule_[cell];
      return capacities;
    }
    capacities[0] = cases::upper_limit(model_.system.units[output], problem_.period_of(cell));
    for (std::size_t k = 0; k < reserves_.size(); ++k)
      capacities[k + 1] = std::min(model_.rows[reserves_[k]].terms[output].factor, capacities[0] - range.low);
    return capacities;
  }

  void add_output(std::size_t output) {
    commitment::SwitchableUnit unit;
    for (std::size_t cell = output; cell < problem_.cells(); cell += model_.width) {
      const bool is_as_before = cell > output && problem_.running[cell] == problem_.running[cell - model_.width] &&
                                &problem_.curve(cell) == &problem_.curve(cell - model_.width);
      unit.priced.push_back(is_as_before ? unit.priced.back() : priced_table(cell));
      std::ranges::copy(capacities_of(cell), std::back_inserter(unit.capacities));
      unit.pattern.push_back(schedule_[cell] != 0 ? 1 : 0);
    }
    if (!model_.is_unit(output) || !model_.system.units[output].commitment) {
      for (std::size_t k = 0; k < written.others.size(); ++k) {
        if (const double* table = unit.priced[k / written.prices]) written.others[k] += table[k % written.prices];
      }
      for (std::size_t k = 0; k < written.needs.size(); ++k) written.needs[k] -= unit.capacities[k];
      return;
    }
    const Unit& which = model_.system.units[output];
    unit.rules = commitment::with_weighted_starts(*which.commitment, model_.weights.cost);
    unit.before = problem_.surroundings[output].before.value();
    unit.pattern.insert(unit.pattern.end(), problem_.surroundings[output].after.begin(),
                        problem_.surroundings[output].after.end());
    for (std::size_t t = 0; t < unit.pattern.size(); ++t)
      unit.is_out.push_back(cases::is_out(which, problem_.first + t) ? 1 : 0);
    written.units.push_back(std::move(unit));
    units.push_back(output);
  }

  const Subproblem& problem_;
  const grid::GridModel& model_;
  std::span<const double> schedule_;
  limits::Budget& budget_;
  std::vector<double> prices_;
  Lagrangian lagrangian_;
  std::vector<std::size_t> reserves_;
  std::deque<std::vector<double>> tables_;
};

/// A unit that starts does so in the middle of its range.
void switch_cell(const Subproblem& problem, std::size_t cell, bool on, std::vector<double>& schedule) {
  if (on != (schedule[cell] >= problem.running[cell].low) || !on) {
    schedule[cell] = on ? (problem.running[cell].low + problem.running[cell].high) / 2 : 0;
  }
}

}  // namespace

bool has_commitment(const grid::GridModel& model) {
  return std::ranges::any_of(model.system.units, [](const Unit& unit) { return unit.commitment.has_value(); });
}

std::vector<double> with_most_units_on(const Subproblem& problem, std::span<const double> schedule,
                                       limits::Budget& budget) {
  const grid::GridModel& model = *problem.model;
  std::vector<double> result(schedule.begin(), schedule.end());
  for (std::size_t unit = 0; unit < model.system.units.size(); ++unit) {
    const std::optional<Commitment>& rules = model.system.units[unit].commitment;
    if (!rules) continue;
    std::vector<commitment::TrajectoryPeriod> periods;
    periods.reserve(problem.periods);
    for (std::size_t t = 0; t < problem.periods; ++t)
      periods.push_back({true, cases::is_out(model.system.units[unit], problem.first + t)});
    commitment::TrajectoryProgramme programme(commitment::with_weighted_starts(*rules, 0), model.system.period_hours,
                                              problem.surroundings[unit].before, std::move(periods), {{0, 0}});
    for (std::size_t t = 0; t < problem.periods; ++t)
      programme.costs[t] = problem.running[t * model.width + unit].is_empty() ? limits::kInfinity : -1;
    std::vector<int> path;
    if (programme.solve(path) == limits::kInfinity) return {};
    budget.steps += programme.states() + std::ssize(path) * std::ssize(path) / 8;
    for (std::size_t t = 0; t < problem.periods; ++t)
      switch_cell(problem, t * model.width + unit, path[t] == 0, result);
  }
  return result;
}

std::vector<double> recommitted(const Subproblem& problem, std::span<const double> schedule, double moves_per_cell,
                                std::mt19937_64& random, limits::Budget& budget) {
  const CommitmentWriter writer(problem, schedule, budget);
  const auto moves =
      static_cast<std::int64_t>(moves_per_cell * static_cast<double>(writer.units.size() * problem.periods));
  const auto patterns = commitment::anneal(writer.written, std::max<std::int64_t>(moves, 2000), random, budget);
  if (!patterns) return {};
  std::vector<double> result(schedule.begin(), schedule.end());
  for (std::size_t k = 0; k < writer.units.size(); ++k) {
    for (std::size_t t = 0; t < problem.periods; ++t)
      switch_cell(problem, t * problem.model->width + writer.units[k], (*patterns)[k][t] != 0, result);
  }
  return result;
}

}  // namespace gridswarm::decomposition
