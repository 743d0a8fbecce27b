#include "host/decomposition/price_tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/grid/convex_solve.hpp"

namespace gridswarm::decomposition {

bool BestSchedule::offer(const Subproblem& problem, std::span<const double> candidate) {
  if (candidate.empty()) return false;
  const double value = problem.objective(candidate);
  if (!(value < objective) || !problem.is_feasible(candidate)) return false;
  objective = value;
  schedule.assign(candidate.begin(), candidate.end());
  return true;
}

double ceiling_of(const Subproblem& problem) {
  const grid::GridModel& model = *problem.model;
  double total = 0;
  for (std::size_t cell = 0; cell < problem.cells(); ++cell) {
    const auto [kind, k] = model.layout.source(problem.output_of(cell));
    if (kind == OutputKind::kChpPower) {
      const ChpUnit& unit = model.cogenerators[k].weighted;
      double x = 1;
      for (const PowerAndHeat& corner : unit.region) x = std::max({x, std::abs(corner.power), std::abs(corner.heat)});
      total += std::abs(unit.c0) + x * (std::abs(unit.c1) + std::abs(unit.h1) +
                                        x * (std::abs(unit.c2) + std::abs(unit.h2) + std::abs(unit.ph)));
    } else if (kind != OutputKind::kChpHeat) {
      total += problem.curve(cell).magnitude;
    }
    if (kind != OutputKind::kUnit || !model.system.units[k].commitment) continue;
    const Commitment& rules = *model.system.units[k].commitment;
    total += 2 * model.weights.cost * (rules.hot_start + rules.cold_start.value_or(0));
  }
  return problem.constant + 1.01 * total;
}

PriceTree::PriceTree(const Subproblem& problem, const MasterStart& start, double gap, BestSchedule& best,
                     limits::Budget& budget)
    : root(start),
      problem_(problem),
      assets_(problem),
      master_(problem, assets_, start, budget),
      gap_(gap),
      ceiling_(ceiling_of(problem)),
      best_(best),
      budget_(budget),
      tree_(1),
      next_(Waiting()) {
  budget.steps += 200 + 20 * static_cast<std::int64_t>(problem.cells());
}

double PriceTree::lower_bound() const {
  double bound = std::min(lowest_closed_, next_ ? next_->bound.safe : limits::kInfinity);
  if (sibling_) bound = std::min(bound, sibling_->bound.safe);
  if (!open_.empty()) bound = std::min(bound, open_.top().bound.exact - largest_allowance_);
  return bound;
}

void PriceTree::enter(std::size_t node) {
  domains_ = problem_.domains;
  for (std::optional<std::size_t> k = node; k; k = tree_[*k].parent) {
    for (const auto& [cell, domain] : tree_[*k].narrowings) domains_[cell] = domains_[cell].within(domain);
  }
}

void PriceTree::step() {
  if (!next_) {
    next_ = open_.top();
    open_.pop();
    ++dives_;
  }
  enter(next_->node);
  const std::optional<CellSplit> split = examine(next_->bound);
  const Waiting visited = *next_;
  const bool is_closed = visited.bound.exact >= cutoff() || visited.bound.safe > ceiling_;
  if (!is_closed && !split && budget_.exhausted() != nullptr) return;
  ++nodes;
  next_.reset();
  const std::optional<Waiting> sibling = std::exchange(sibling_, std::nullopt);
  if (is_closed || !split) {
    next_ = sibling;
    if (visited.bound.safe <= ceiling_) lowest_closed_ = std::min(lowest_closed_, visited.bound.safe);
    return;
  }
  for (std::vector<Narrowing>& narrowings : children_of(assets_, domains_, master_.mixtures, *split)) {
    bytes_ += sizeof(Node) + 2 * sizeof(Waiting) + (narrowings.capacity() + 1) * sizeof(Narrowing);
    tree_.push_back({visited.node, std::move(narrowings)});
  }
  largest_allowance_ = std::max(largest_allowance_, visited.bound.exact - visited.bound.safe);
  if (sibling) open_.push(*sibling);
  sibling_ = Waiting{visited.bound, tree_.size() - 1};
  next_ = Waiting{visited.bound, tree_.size() - 2};
  // Going deep finds schedules, and taking the lowest bound first closes the gap.
  constexpr int kWholeDiveEvery = 32;
  constexpr double kNearTheLowest = 0.05;
  if (dives_ % kWholeDiveEvery == 0 || best_.schedule.empty() || open_.empty()) return;
  if (visited.bound.exact - open_.top().bound.exact <= kNearTheLowest * (cutoff() - open_.top().bound.exact)) return;
  open_.push(*std::exchange(next_, std::nullopt));
  open_.push(*std::exchange(sibling_, std::nullopt));
}

/// Raises the node's bound. Returns where to split it, unless it is closed or nothing more can be gained.
std::optional<CellSplit> PriceTree::examine(DualBound& bound) {
  const double accuracy = std::max(gap_ / 20, 1e-12 * std::abs(ceiling_));
  double used = limits::kInfinity;
  for (int tries = 0; tries == 0 || (tries < 3 && cutoff() < used); ++tries) {
    used = cutoff();
    bound.raise_to(master_.solve(domains_, {used, ceiling_, accuracy}));
    if (!master_.is_mixed) {
      if (!missed && best_.schedule.empty()) missed = master_.worst_miss();
      return std::nullopt;
    }
    if (nodes == 0) root = {master_.best_prices(), master_.mean};
    const MixtureReview review = review_mixture(problem_, assets_, master_);
    look_for_schedule(review, bound);
    if (bound.exact >= cutoff()) return std::nullopt;
    if (review.split && (!review.is_allowed || review.score > accuracy)) return review.split;
  }
  return settle(bound);
}

void PriceTree::look_for_schedule(const MixtureReview& review, const DualBound& bound) {
  budget_.steps += 3 * static_cast<std::int64_t>(problem_.cells());
  // Rounding often serves while there is no schedule at all.
  const bool is_worth_rounding = best_.schedule.empty() && (nodes & (nodes - 1)) == 0;
  if (review.is_allowed) {
    const double estimate = problem_.objective(master_.mean);
    if (!(estimate < cutoff()) || best_.offer(problem_, master_.mean)) return;
    // Each of a long row of slightly better means would cost a convex program.
    if (!best_.schedule.empty() && cutoff() - estimate < 0.1 * (cutoff() - bound.exact)) return;
  } else if (!is_worth_rounding) {
    return;
  }
  best_.offer(problem_, grid::solve_locally(problem_, problem_.domains, master_.mean, budget_).schedule);
}

/// The mixture is as good as a schedule, so what is left of the gap comes from the levels or from the loss. The convex
/// program around it has exact multipliers, which close the node or show which cell still has a choice.
std::optional<CellSplit> PriceTree::settle(DualBound& bound) {
  const grid::ConvexSolution local = grid::solve_locally(problem_, domains_, master_.mean, budget_);
  if (local.schedule.empty()) return std::nullopt;
  best_.offer(problem_, local.schedule);
  const BoundAtSolution found = bound_at(problem_, domains_, local, RampHandling::kPriced, budget_);
  bound.raise_to(found.bound);
  if (!found.cell) return std::nullopt;
  const std::optional<CellSplit> split =
      split_between(problem_, *found.cell, local.schedule[*found.cell], found.preferred);
  return split && domains_[split->cell].excess((split->below + split->above) / 2) < 0 ? split : std::nullopt;
}

}  // namespace gridswarm::decomposition
