#include "host/decomposition/schedule_search.hpp"

#include <algorithm>
#include <cmath>

#include "host/decomposition/recommit.hpp"
#include "host/grid/convex_solve.hpp"

namespace gridswarm::decomposition {
namespace {

constexpr std::size_t kPeriodsOfAPiece = 24;

}  // namespace

ScheduleSearch::ScheduleSearch(Subproblem problem, const SearchAim& aim, limits::Budget& budget)
    : whole(std::move(problem)), aim_(aim), budget_(budget) {
  for (const Interval domain : whole.domains)
    start_.schedule.push_back(domain.is_empty() ? 0 : (domain.low + domain.high) / 2);
}

double ScheduleSearch::lower_bound() const {
  const double bound = std::max(safe_bound_, tree_ ? tree_->lower_bound() : -limits::kInfinity);
  return best.schedule.empty() && bound > ceiling_of(whole) ? limits::kInfinity : std::min(bound, best.objective);
}

std::optional<std::size_t> ScheduleSearch::missed_row() const {
  if (!misses.empty())
    return std::ranges::max(misses, {}, [](const RowPrice& miss) { return std::abs(miss.price); }).row;
  return tree_ && tree_->missed ? std::optional(tree_->missed->row) : std::nullopt;
}

PriceTree& ScheduleSearch::tree() { return tree_ ? *tree_ : tree_.emplace(whole, start_, aim_.gap, best, budget_); }

void ScheduleSearch::take_bound(const DualBound& bound) {
  exact_bound_ = std::max(exact_bound_, bound.exact);
  safe_bound_ = std::max(safe_bound_, bound.safe);
}

void ScheduleSearch::relax() {
  grid::ConvexSolution relaxed = grid::solve_relaxation(whole, budget_);
  if (relaxed.schedule.empty() || budget_.is_cut_short()) return;
  best.offer(whole, relaxed.schedule);
  take_bound(bound_at(whole, whole.domains, relaxed, RampHandling::kPriced, budget_).bound);
  if (budget_.is_cut_short()) return;
  misses = relaxed.misses;
  if (best.schedule.empty() && misses.empty())
    best.offer(whole, grid::solve_locally(whole, whole.domains, relaxed.schedule, budget_).schedule);
  start_.schedule = std::move(relaxed.schedule);
  if (misses.empty()) start_.prices = std::move(relaxed.prices);
}

/// With every unit on, or else with as many as the demand leaves room for.
void ScheduleSearch::commit_units() {
  constexpr double kMovesPerCell = 30;
  const std::vector<double> most = with_most_units_on(whole, start_.schedule, budget_);
  if (most.empty() || best.offer(whole, grid::solve_locally(whole, whole.domains, most, budget_).schedule)) return;
  if (whole.periods > 10 * kLongestTree) return;
  std::mt19937_64 random;  // NOLINT(bugprone-random-generator-seed): every run must find the same start.
  const std::vector<double> annealed = recommitted(whole, most, kMovesPerCell, random, budget_);
  if (!annealed.empty()) best.offer(whole, grid::solve_locally(whole, whole.domains, annealed, budget_).schedule);
}

void ScheduleSearch::find_any(std::int64_t most_steps) {
  const std::int64_t last_step = budget_.steps + most_steps;
  if (!best.schedule.empty() || lower_bound() == limits::kInfinity || budget_.is_cut_short()) return;
  if (has_commitment(*whole.model)) commit_units();
  if (!best.schedule.empty()) return;
  if (!has_one_tree()) return roll_forward(last_step);
  rule_out(last_step - budget_.steps);
}

void ScheduleSearch::rule_out(std::int64_t most_steps) {
  const std::int64_t last_step = budget_.steps + most_steps;
  while (best.schedule.empty() && lower_bound() < limits::kInfinity && has_one_tree() && !tree().is_finished() &&
         budget_.steps < last_step && budget_.exhausted() == nullptr) {
    tree().step();
  }
}

/// One piece after another, each looking half a piece ahead and leading into the relaxation if it can. A piece without
/// a schedule takes in the one before.
void ScheduleSearch::roll_forward(std::int64_t last_step) {
  const grid::GridModel& model = *whole.model;
  const std::size_t stride = model.links_periods ? kPeriodsOfAPiece : 1;
  MasterStart plan = start_;
  for (std::size_t first = 0, back = 0; first < whole.periods;) {
    const std::size_t from = first - std::min(first, back);
    const std::size_t count = std::min(first + stride + stride / 2, whole.periods) - from;
    BestSchedule found;
    for (const bool is_guided : {true, false}) {
      Subproblem part(model, from, count);
      part.follow(plan.schedule);
      if (is_guided && from + count < whole.periods) part.lead_into(start_.schedule, false);
      PriceTree piece(part, start_for(part, start_), aim_.gap, found, budget_);
      while ((found.schedule.empty() || piece.is_diving()) && !piece.is_finished() && budget_.steps < last_step &&
             budget_.exhausted() == nullptr)
        piece.step();
      other_nodes_ += piece.nodes;
      const bool is_relaxation = !model.links_periods || (from == 0 && !is_guided);
      if (is_relaxation && piece.lower_bound() == limits::kInfinity)
        return take_bound({limits::kInfinity, limits::kInfinity});
      if (!found.schedule.empty()) break;
    }
    if (found.schedule.empty()) {
      if (from == 0 || !model.links_periods || budget_.steps >= last_step || budget_.exhausted() != nullptr) return;
      back = std::max(stride, 2 * back);
      continue;
    }
    std::ranges::copy(found.schedule, &plan.schedule[from * model.width]);
    first += stride;
    back = 0;
  }
  best.offer(whole, plan.schedule);
}

void ScheduleSearch::polish() {
  const grid::ConvexSolution local = grid::descend(whole, best.schedule, budget_);
  if (!local.is_feasible) return;
  best.offer(whole, local.schedule);
  take_bound(bound_at(whole, whole.domains, local, RampHandling::kPriced, budget_).bound);
}

std::int64_t ScheduleSearch::improve(std::int64_t most_steps, double last_second) {
  NeighbourhoodSearch neighbourhoods(whole, aim_.gap, best, budget_);
  const std::int64_t first_step = budget_.steps;
  std::int64_t last_gain = first_step;
  double tree_steps = 0;
  if (best.schedule.empty() && !has_one_tree()) return 0;
  const auto is_patient = [&] {
    return !aim_.patience || budget_.steps - last_gain < std::max(*aim_.patience, last_gain - first_step);
  };
  for (bool is_first_dive = !has_commitment(*whole.model);
       !is_closed() && budget_.exhausted() == nullptr && !is_out_of_memory() && is_patient();) {
    was_hurried = budget_.seconds() >= last_second;
    if (was_hurried || budget_.steps - first_step >= most_steps) break;
    const double before = best.objective;
    const std::int64_t began = budget_.steps++;
    if (has_one_tree() && (is_first_dive || best.schedule.empty() ||
                           tree_steps <= aim_.tree_share * static_cast<double>(began - first_step))) {
      tree().step();
      tree_steps += static_cast<double>(budget_.steps - began);
      is_first_dive = is_first_dive && tree().is_diving();
    } else {
      neighbourhoods.step(prices());
    }
    if (best.objective < before - std::max(aim_.gap, 1e-7 * std::abs(before))) last_gain = budget_.steps;
  }
  const std::int64_t spent = budget_.steps - first_step;
  if (!best.schedule.empty() && best.objective - exact_bound_ > aim_.gap / 4 && !budget_.is_cut_short()) polish();
  return spent;
}

// A piece knows nothing of its neighbours, so the bounds add up. Their multipliers together also bound the whole.
void ScheduleSearch::bound_in_pieces() {
  const grid::GridModel& model = *whole.model;
  const std::size_t stride = model.links_periods ? kPeriodsOfAPiece : 1;
  const std::size_t count = (whole.periods + stride - 1) / stride;
  std::vector<double> bounds(count, -limits::kInfinity);
  std::vector<bool> is_done(count);
  grid::ConvexSolution joined{.schedule = start_.schedule};
  // First only the roots, so that every piece has a bound. Then ever larger trees.
  for (std::int64_t nodes = 1; !is_closed() && std::ranges::count(is_done, false) > 0; nodes *= 16) {
    for (std::size_t k = 0; k < count && budget_.exhausted() == nullptr; ++k) {
      if (is_done[k]) continue;
      const Subproblem part(model, k * stride, std::min(stride, whole.periods - k * stride));
      const MasterStart start =
          start_for(part, {start_.prices, best.schedule.empty() ? start_.schedule : best.schedule});
      BestSchedule found;
      found.offer(part, start.schedule);
      PriceTree piece(part, start, aim_.gap / static_cast<double>(count), found, budget_);
      while (!piece.is_finished() && piece.nodes < nodes && piece.bytes() < aim_.memory_limit &&
             budget_.exhausted() == nullptr)
        piece.step();
      other_nodes_ += piece.nodes;
      bounds[k] = std::max(bounds[k], piece.lower_bound());
      is_done[k] = piece.is_finished() || piece.bytes() >= aim_.memory_limit;
      if (bounds[k] == limits::kInfinity) return take_bound({limits::kInfinity, limits::kInfinity});
      for (const RowPrice& price : piece.root.prices) {
        if (nodes == 1) joined.prices.push_back({price.row, part.first + price.period, price.price});
      }
      if (model.links_periods || best.schedule.empty() || found.objective >= part.objective(start.schedule)) continue;
      std::ranges::copy(found.schedule, &best.schedule[part.first * model.width]);
      best.objective += found.objective - part.objective(start.schedule);
    }
    double sum = 0;
    for (const double bound : bounds) sum += bound - limits::kEpsilon * std::abs(sum);
    if (std::isfinite(sum)) take_bound({sum, sum});
    if (budget_.exhausted() != nullptr) return;
    if (nodes == 1 && model.links_periods)
      take_bound(bound_at(whole, whole.domains, joined, RampHandling::kKept, budget_).bound);
  }
}

void ScheduleSearch::use_tolerances() {
  constexpr double kUsedShare = 0.99;
  const grid::ConvexSolution eased =
      grid::solve_locally(whole, whole.domains, best.schedule, budget_, {.used_tolerance = kUsedShare});
  if (eased.schedule.empty()) return;
  best.offer(whole, eased.schedule);
  // Where several multipliers are as good, those of eased rows are the smallest, and so lose least to the tolerances.
  take_bound(bound_at(whole, whole.domains, eased, RampHandling::kPriced, budget_).bound);
}

}  // namespace gridswarm::decomposition
