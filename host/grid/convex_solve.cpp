#include "host/grid/convex_solve.hpp"

#include <algorithm>
#include <cmath>

namespace gridswarm::grid {
namespace {

/// Solves with the lines and ramps that bind, which it finds by solving without them.
class LazySolver {
 public:
  LazySolver(const Subproblem& problem, std::vector<ConvexCell> cells, limits::Budget& budget)
      : problem_(problem), model_(*problem.model), cells_(std::move(cells)), budget_(budget) {
    constexpr std::size_t kFewCells = 1500;
    for (const cases::CouplingRow& row : model_.rows)
      active_.rows.insert(active_.rows.end(), problem.periods, row.kind != Violation::Kind::kLine);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
      active_.ramps.push_back(cells_.size() <= kFewCells && ramp_can_bind(cell));
  }

  /// `near` shows what is likely to bind. It may be empty.
  ConvexSolution solve(std::span<const double> near, ConvexSettings settings) {
    constexpr double kHighestMissPrice = 1e7;
    if (!near.empty()) activate(near, 1e-5);
    for (;;) {
      ConvexSolution solution = solve_program(problem_, cells_, active_, settings, budget_);
      if (budget_.is_cut_short()) return solution;
      if (activate(solution.schedule, 0)) continue;
      tidy(solution);
      // A small miss may only be cheaper than the row's true multiplier, and a large one never is.
      const auto is_small = [&](const RowPrice& miss) {
        return std::abs(miss.price) * model_.row_scales[miss.row] < 0.02 * model_.typical_width;
      };
      if (solution.is_feasible || solution.misses.empty() || settings.miss_price >= kHighestMissPrice ||
          !std::ranges::all_of(solution.misses, is_small)) {
        return solution;
      }
      settings.miss_price = kHighestMissPrice;
    }
  }

 private:
  [[nodiscard]] bool ramp_can_bind(std::size_t cell) const {
    const std::size_t output = problem_.output_of(cell);
    if (cell < model_.width || !model_.is_unit(output)) return false;
    const ConvexCell& from = cells_[cell - model_.width];
    const ConvexCell& to = cells_[cell];
    if (from.segments.empty() || to.segments.empty() || from.is_undecided || to.is_undecided) return false;
    const Interval changes = model_.changes[output];
    return to.range().high - from.range().low > changes.high || to.range().low - from.range().high < changes.low;
  }

  /// Takes in what the schedule breaks, or has less than `margin` MW to spare in. Returns whether there was any.
  bool activate(std::span<const double> schedule, double margin) {
    const bool has_new_lines = activate_lines(schedule, margin);
    const auto excess = [&](std::size_t cell, double share) {
      const Interval changes = model_.changes[problem_.output_of(cell)];
      return Interval{share * changes.low, share * changes.high}.excess(schedule[cell] - schedule[cell - model_.width]);
    };
    const auto is_waiting = [&](std::size_t cell) { return !active_.ramps[cell] && ramp_can_bind(cell); };
    bool is_broken = false;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
      is_broken = is_broken || (is_waiting(cell) && excess(cell, 1) > -margin);
    if (!is_broken) return has_new_lines;
    // Those that are nearly broken would be next, and in the end all join.
    const double share = ++ramp_rounds_ < 4 ? 0.5 : 0;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      if (!ramp_can_bind(cell) || excess(cell, share) < 0) continue;
      for (const std::size_t joining : {cell - model_.width, cell, cell + model_.width}) {
        if (joining < cells_.size() && ramp_can_bind(joining)) active_.ramps[joining] = true;
      }
    }
    return true;
  }

  bool activate_lines(std::span<const double> schedule, double margin) {
    constexpr std::size_t kMostInAPeriod = 40;
    if (model_.rows.size() == model_.evaluator.rows.size()) return false;
    const std::vector<double> sums = problem_.row_sums(schedule);
    budget_.steps += static_cast<std::int64_t>(sums.size() * model_.width / 4);
    bool has_new = false;
    for (std::size_t t = 0; t < problem_.periods; ++t) {
      std::vector<std::pair<double, std::size_t>> broken;
      for (std::size_t r = model_.evaluator.rows.size(); r < model_.rows.size(); ++r) {
        const std::size_t k = r * problem_.periods + t;
        const double excess = problem_.limits_of(r, t).excess(sums[k]);
        if (!active_.rows[k] && excess > -margin) broken.emplace_back(-excess, k);
      }
      std::ranges::sort(broken);
      if (margin == 0 && broken.size() > kMostInAPeriod) broken.resize(kMostInAPeriod);
      for (const auto& [room, k] : broken) active_.rows[k] = has_new = true;
    }
    return has_new;
  }

  /// The barrier stops just short of each limit. The outputs go the rest of the way if the rows can bear it.
  void tidy(ConvexSolution& solution) const {
    for (const double reach : {1e-8, 0.0}) {
      std::vector<double> schedule = solution.schedule;
      for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
        double& x = schedule[cell];
        for (const auto& [range, cost] : cells_[cell].segments) {
          for (const double end : {range.low, range.high}) x = std::abs(x - end) <= reach ? end : x;
        }
        if (!ramp_can_bind(cell)) continue;
        const double before = schedule[cell - model_.width];
        const Interval changes = model_.changes[problem_.output_of(cell)];
        if (changes.excess(x - before) > 1e-10) x = cells_[cell].range().nearest(before + changes.nearest(x - before));
      }
      budget_.steps += 4 * std::ssize(schedule);
      if (!problem_.is_feasible(schedule)) continue;
      solution.schedule = std::move(schedule);
      solution.is_feasible = true;
      return;
    }
  }

  const Subproblem& problem_;
  const GridModel& model_;
  std::vector<ConvexCell> cells_;
  limits::Budget& budget_;
  ActiveSet active_;
  int ramp_rounds_ = 0;
};

ConvexSolution solve_cells(const Subproblem& problem, std::optional<std::vector<ConvexCell>> cells,
                           std::span<const double> near, const ConvexSettings& settings, limits::Budget& budget) {
  budget.steps += 20 * static_cast<std::int64_t>(problem.cells());
  return cells ? LazySolver(problem, std::move(*cells), budget).solve(near, settings) : ConvexSolution();
}

/// Each store keeps the direction that it has in `near`, or where it is idle there, that in `otherwise`.
std::vector<Interval> one_way_domains(const Subproblem& problem, std::span<const Interval> domains,
                                      std::span<const double> near, std::span<const double> otherwise) {
  std::vector<Interval> one_way(domains.begin(), domains.end());
  for (std::size_t cell = 0; cell < one_way.size(); ++cell) {
    if (problem.model->layout.source(problem.output_of(cell)).kind != OutputKind::kStorage) continue;
    const double x = one_way[cell].nearest(near[cell] != 0 ? near[cell] : otherwise[cell]);
    one_way[cell] = one_way[cell].within(x < 0 ? Interval{-limits::kInfinity, 0} : Interval{0, limits::kInfinity});
  }
  return one_way;
}

}  // namespace

ConvexSolution solve_relaxation(const Subproblem& problem, limits::Budget& budget) {
  return solve_cells(problem, relaxed_cells(problem, problem.domains), {}, {}, budget);
}

ConvexSolution solve_locally(const Subproblem& problem, std::span<const Interval> domains, std::span<const double> near,
                             limits::Budget& budget, const ConvexSettings& settings) {
  ConvexSolution solution = solve_cells(problem, local_cells(problem, domains, near), near, settings, budget);
  const GridModel& model = *problem.model;
  if (solution.is_feasible || solution.schedule.empty() || !solution.misses.empty() || model.system.storage.empty())
    return solution;
  // The program has wasted energy by doing both at once, so each store must now keep to one direction in each period.
  return solve_cells(problem, local_cells(problem, one_way_domains(problem, domains, near, solution.schedule), near),
                     near, settings, budget);
}

ConvexSolution project(const Subproblem& problem, std::span<const double> target, std::span<const double> near,
                       limits::Budget& budget) {
  std::optional<std::vector<ConvexCell>> cells =
      local_cells(problem, one_way_domains(problem, problem.domains, near, near), near);
  for (std::size_t cell = 0; cells && cell < cells->size(); ++cell) {
    for (Segment& segment : (*cells)[cell].segments) {
      segment.cost = [wanted = target[cell]](double x) {
        return Taylor{(x - wanted) * (x - wanted) / 2, x - wanted, 1};
      };
    }
  }
  return solve_cells(problem, std::move(cells), near, {}, budget);
}

ConvexSolution descend(const Subproblem& problem, std::span<const double> near, limits::Budget& budget) {
  constexpr int kMostRounds = 8;
  constexpr double kLeastGain = 1e-11;
  ConvexSolution best = solve_locally(problem, problem.domains, near, budget);
  if (!best.is_feasible || problem.model->is_convex) return best;
  double before = problem.is_feasible(near) ? problem.objective(near) : limits::kInfinity;
  double least = problem.objective(best.schedule);
  for (int round = 1; round < kMostRounds && least < before - kLeastGain * std::abs(least) && !budget.is_cut_short();
       ++round) {
    ConvexSolution next = solve_locally(problem, problem.domains, best.schedule, budget);
    before = least;
    if (!next.is_feasible || problem.objective(next.schedule) >= least) break;
    least = problem.objective(next.schedule);
    best = std::move(next);
  }
  return best;
}

}  // namespace gridswarm::grid
