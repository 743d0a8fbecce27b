#include "host/decomposition/neighbourhoods.hpp"

#include <algorithm>

#include "host/decomposition/recommit.hpp"
#include "host/grid/convex_solve.hpp"

namespace gridswarm::decomposition {

MasterStart start_for(const Subproblem& part, const MasterStart& whole) {
  const auto cells = std::span(whole.schedule).subspan(part.first * part.model->width, part.cells());
  MasterStart start{{}, {cells.begin(), cells.end()}};
  for (const auto& [row, period, price] : whole.prices) {
    const bool is_later = period >= part.first + part.periods;
    if (period < part.first || (is_later && !part.model->rows[row].accumulates)) continue;
    start.prices.push_back({row, is_later ? part.periods - 1 : period - part.first, price});
  }
  return start;
}

NeighbourhoodSearch::NeighbourhoodSearch(const Subproblem& whole, double gap, BestSchedule& best,
                                         limits::Budget& budget)
    : whole_(whole), model_(*whole.model), gap_(gap), best_(best), budget_(budget) {
  for (std::size_t unit = 0; unit < model_.system.units.size(); ++unit) {
    if (model_.system.units[unit].commitment || !model_.curve(unit, 0).is_convex) choosers_.push_back(unit);
  }
  if (has_commitment(model_)) kinds_.push_back({Method::kAnnealing, 4});
  if (model_.periods > 1 || choosers_.size() <= 3) kinds_.push_back({Method::kPeriods});
  if (choosers_.size() > 3) kinds_.push_back({Method::kUnits});
}

/// It may hang over either end, so that every period is as likely to be in it.
Subproblem NeighbourhoodSearch::window(std::size_t periods) {
  periods = std::min(periods, model_.periods);
  const std::size_t overhang = periods / 3;
  const std::size_t first = std::min(std::max(below(model_.periods - periods + 1 + 2 * overhang), overhang) - overhang,
                                     model_.periods - periods);
  Subproblem part(model_, first, periods);
  part.follow(best_.schedule);
  part.lead_into(best_.schedule);
  return part;
}

/// A held unit keeps its commitment, and its outputs too unless its cost is convex.
void NeighbourhoodSearch::hold_all_but(std::size_t free_units, Subproblem& part) {
  for (std::size_t k = 0; k < choosers_.size(); ++k) {
    std::swap(choosers_[k], choosers_[k + below(choosers_.size() - k)]);
    if (k < free_units) continue;
    const auto now = std::span(best_.schedule).subspan(part.first * model_.width, part.cells());
    part.settle_commitment(choosers_[k], now);
    for (std::size_t cell = choosers_[k]; cell < part.cells(); cell += model_.width) {
      if (!part.curve(cell).is_convex) part.domains[cell] = {now[cell], now[cell]};
    }
  }
}

void NeighbourhoodSearch::take(const Subproblem& part, std::span<const double> found) {
  std::vector<double> schedule = best_.schedule;
  std::ranges::copy(found, &schedule[part.first * model_.width]);
  budget_.steps += 6 * std::ssize(schedule);
  best_.offer(whole_, schedule);
}

void NeighbourhoodSearch::search_by_tree(bool by_units, const std::vector<RowPrice>& prices) {
  constexpr std::int64_t kNodes = 150;
  constexpr std::size_t kPeriodsForFewUnits = 10;
  Subproblem part = window(!model_.links_periods ? 1
                           : by_units            ? kPeriodsForFewUnits
                                                 : static_cast<std::size_t>(periods_));
  if (by_units) hold_all_but(static_cast<std::size_t>(units_), part);

  const MasterStart start = start_for(part, {prices, best_.schedule});
  BestSchedule found{start.schedule, part.objective(start.schedule)};
  const double before = found.objective;
  PriceTree tree(part, start, gap_, found, budget_);
  while (!tree.is_finished() && tree.nodes < kNodes && budget_.exhausted() == nullptr) tree.step();

  double& size = by_units ? units_ : periods_;
  const auto most = static_cast<double>(by_units ? choosers_.size() : std::min(kLongestTree, model_.periods));
  size = std::max(by_units ? 3.0 : 1.0, std::min(most, size * (tree.is_finished() ? 1.1 : 1 / 1.1)));
  if (found.objective < before) take(part, found.schedule);
}

void NeighbourhoodSearch::search_by_annealing() {
  constexpr double kMovesPerCell = 250;
  constexpr std::size_t kLeastHours = 7;
  constexpr std::size_t kMostHours = 22;
  const auto hours = static_cast<double>(kLeastHours + below(kMostHours - kLeastHours + 1));
  const Subproblem part = window(
      std::clamp<std::size_t>(static_cast<std::size_t>(hours / model_.system.period_hours), 2, 2 * kLongestTree));
  const auto now = std::span(best_.schedule).subspan(part.first * model_.width, part.cells());
  const std::vector<double> proposal = recommitted(part, now, kMovesPerCell, random_, budget_);
  if (proposal.empty() || std::ranges::equal(proposal, now)) return;
  const grid::ConvexSolution local = grid::solve_locally(part, part.domains, proposal, budget_);
  if (local.is_feasible && part.objective(local.schedule) < part.objective(now)) take(part, local.schedule);
}

// Each kind gets steps in proportion to its weight and its share, which doubles when it gains and otherwise slowly
// fades.
void NeighbourhoodSearch::step(const std::vector<RowPrice>& prices) {
  Kind& kind = *std::ranges::min_element(kinds_, {}, &Kind::turn);
  const double before = best_.objective;
  const std::int64_t began = budget_.steps;
  kind.method == Method::kAnnealing ? search_by_annealing() : search_by_tree(kind.method == Method::kUnits, prices);
  budget_.steps += 100;
  kind.share = best_.objective < before - gap_ ? std::min(2 * kind.share, 4.0) : std::max(0.97 * kind.share, 1.0);
  kind.turn += static_cast<double>(budget_.steps - began) / kind.share / kind.weight;
}

}  // namespace gridswarm::decomposition
