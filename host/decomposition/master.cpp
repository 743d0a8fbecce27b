#include "host/decomposition/master.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "host/case/plain.hpp"

namespace gridswarm::decomposition {
namespace {

using numerics::MasterColumn;

/// In MW. A row that is missed by less is met.
constexpr double kLeastMiss = 1e-8;

bool lies_within(const MasterColumn& column, std::span<const Interval> domains) {
  constexpr double kRounding = 1e-9;
  for (std::size_t k = 0; k < domains.size(); ++k) {
    if (domains[k].excess(column.point[k]) > kRounding) return false;
  }
  return true;
}

double priced_at(std::span<const double> multipliers, const MasterColumn& column) {
  double value = column.cost;
  for (const auto& [row, entry] : column.entries) value -= multipliers[row] * entry;
  return value;
}

}  // namespace

Master::Master(const Subproblem& problem, const Assets& assets, const MasterStart& start, limits::Budget& budget)
    : lagrangian(problem),
      problem_(problem),
      assets_(assets),
      budget_(budget),
      loss_(problem, start.schedule, budget),
      rows_(problem, loss_, start.prices),
      tolerance_(1e-10 * problem.model->typical_price * problem.model->typical_width),
      pools_(assets.list.size()),
      groups_(assets.list.size()) {}

/// A group of the node before keeps its pricer if it is still needed.
void Master::form_groups(std::span<const Interval> domains) {
  menus_.clear();
  for (std::vector<Group>& groups : groups_) {
    for (Group& group : groups) group.menu.reset();
  }
  std::vector<Interval> own;
  for (std::size_t k = 0; k < assets_.list.size(); ++k) {
    const Asset& asset = assets_.list[k];
    own.clear();
    for (const std::size_t cell : asset.cells) own.push_back(domains[cell]);
    std::vector<Group>& groups = groups_[asset.first_twin];
    auto group = std::ranges::find(groups, own, &Group::domains);
    if (group == groups.end()) {
      group = groups.insert(
          group, {own, pricer_for(problem_, assets_.list[asset.first_twin], own, RampHandling::kKept, budget_), {}});
    }
    if (!group->menu) {
      group->menu = menus_.size();
      numerics::ColumnMenu& menu = menus_.emplace_back();
      for (const auto& column : pools_[asset.first_twin]) {
        if (lies_within(*column, own)) menu.columns.push_back(column.get());
      }
      budget_.steps += 10 + std::ssize(pools_[asset.first_twin]) * (8 + std::ssize(own)) / 12;
    }
    menus_[*group->menu].sets.push_back(k);
    budget_.steps += 2 + std::ssize(own) / 4;
  }
  for (std::vector<Group>& groups : groups_) std::erase_if(groups, [](const Group& group) { return !group.menu; });
}

void Master::forget_old_columns() {
  std::set<const MasterColumn*> in_basis;
  for (std::size_t k = 0; k < pools_.size(); ++k) {
    Pool& pool = pools_[k];
    const std::size_t kept = 6 + (assets_.list[k].cells.size() + 2) * (1 + groups_[k].size() / 4);
    if (pool.size() <= 2 * kept) continue;
    if (in_basis.empty()) {
      for (const auto& mixture : simplex_.mixtures()) {
        for (const auto& [column, weight] : mixture) in_basis.insert(column);
      }
    }
    std::ranges::stable_sort(pool, std::greater<>(), [](const auto& column) { return column->last_used; });
    std::size_t place = 0;
    std::erase_if(pool, [&](const auto& column) { return place++ >= kept && !in_basis.contains(column.get()); });
  }
}

Master::Pricing Master::price(std::span<const double> multipliers) {
  lagrangian.set(rows_.prices(multipliers), loss_);
  lagrangian.add_ramps(rows_.ramp_prices(multipliers), problem_.domains);
  budget_.steps += 20 + static_cast<std::int64_t>(problem_.cells() * (2 + rows_.size() / problem_.periods) / 4);
  double total = lagrangian.constant;
  double allowance = lagrangian.allowance;
  Pricing found{.of_columns = problem_.constant};
  const std::vector<double> targets = rows_.targets();
  for (std::size_t r = 0; r < targets.size(); ++r) found.of_columns += multipliers[r] * targets[r];
  MasterColumn column;
  for (std::size_t k = 0; k < groups_.size(); ++k) {
    const Asset& asset = assets_.list[k];
    for (const Group& group : groups_[k]) {
      numerics::ColumnMenu& menu = menus_[*group.menu];
      column.point.resize(asset.cells.size());
      const PricedMinimum least = group.pricer->minimise(lagrangian, column.point, budget_);
      if (least.value == limits::kInfinity) return {{limits::kInfinity, limits::kInfinity}};
      const auto count = static_cast<double>(menu.sets.size());
      total += count * least.value;
      allowance += count * least.allowance + limits::kEpsilon * std::abs(total);
      const auto known = std::find_if(menu.columns.rbegin(), menu.columns.rend(),
                                      [&](const MasterColumn* old) { return old->point == column.point; });
      if (known != menu.columns.rend()) {
        found.of_columns += count * priced_at(multipliers, **known);
        continue;
      }
      column.cost = cost_of(problem_, asset, column.point);
      rows_.fill(asset, column);
      found.of_columns += count * priced_at(multipliers, column);
      budget_.steps += 4 + 3 * std::ssize(column.point) + std::ssize(column.entries);
      const auto gains = [&](std::size_t set) { return simplex_.reduced_cost(set, column) < -tolerance_; };
      if (has_basis_ && !menu.columns.empty() && std::ranges::none_of(menu.sets, gains)) continue;
      menu.columns.push_back(pools_[k].emplace_back(std::make_unique<MasterColumn>(column)).get());
      found.has_new_columns = true;
    }
  }
  if (std::isfinite(total - allowance)) found.bound = {total, total - allowance};
  return found;
}

/// After the rows have changed. Each asset starts from its best column at the best multipliers.
void Master::restart() {
  for (std::size_t k = 0; k < pools_.size(); ++k) {
    for (const auto& column : pools_[k]) {
      rows_.fill(assets_.list[k], *column);
      budget_.steps += 1 + std::ssize(column->entries);
    }
  }
  const auto priced = [this](const MasterColumn* column) { return priced_at(rows_.centre, *column); };
  std::vector<MasterColumn*> keys(assets_.list.size());
  for (const numerics::ColumnMenu& menu : menus_) {
    MasterColumn* best = std::ranges::min(menu.columns, {}, priced);
    for (const std::size_t set : menu.sets) keys[set] = best;
  }
  simplex_.restart(rows_.targets(), keys);
  has_basis_ = true;
}

void Master::penalise(std::span<const Interval> domains, double scale) {
  const double for_a_cell = scale * problem_.model->typical_price * problem_.model->typical_width;
  simplex_.penalise([&](std::size_t set, const MasterColumn& column) {
    const Asset& asset = assets_.list[set];
    return lies_within(column, part_of(asset, domains)) ? 0 : for_a_cell * static_cast<double>(asset.cells.size());
  });
}

/// Returns whether the solution meets the rows and the domains, so that the box does not matter.
bool Master::optimise(double half_width) {
  std::vector<Interval> box;
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    const double centre = rows_.signs(k).nearest(rows_.centre[k]);
    box.push_back(rows_.signs(k).within({centre - half_width, centre + half_width}));
  }
  simplex_.optimise(menus_, box, tolerance_, budget_);
  const std::vector<double> shortfalls = simplex_.shortfalls();
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    if (shortfalls[k] > kLeastMiss && box[k].high != rows_.signs(k).high) return false;
    if (shortfalls[k] < -kLeastMiss && box[k].low != rows_.signs(k).low) return false;
  }
  return !simplex_.uses_penalised_columns();
}

std::optional<RowPrice> Master::worst_miss() const {
  if (!has_basis_) return std::nullopt;
  const std::vector<RowPrice> misses = rows_.prices(simplex_.shortfalls());
  const RowPrice worst = std::ranges::max(misses, {}, [](const RowPrice& miss) { return std::abs(miss.price); });
  return std::abs(worst.price) > kLeastMiss ? std::optional(worst) : std::nullopt;
}

void Master::read_mixtures() {
  columns = simplex_.mixtures();
  mixtures.resize(problem_.cells());
  mean.resize(problem_.cells());
  for (std::size_t k = 0; k < columns.size(); ++k) {
    std::erase_if(columns[k], [](const numerics::WeightedColumn& used) { return used.weight == 0; });
    double whole = 0;
    for (const auto& [column, weight] : columns[k]) whole += weight;
    for (auto& [column, weight] : columns[k]) weight /= whole;
    const std::vector<std::size_t>& cells = assets_.list[k].cells;
    for (std::size_t j = 0; j < cells.size(); ++j) {
      std::vector<CellShare>& shares = mixtures[cells[j]];
      shares.clear();
      // From the first point on, so that equal points give exactly their own value.
      const double first = columns[k][0].column->point[j];
      mean[cells[j]] = first;
      for (const auto& [column, weight] : columns[k]) {
        shares.push_back({column->point[j], weight});
        mean[cells[j]] += weight * (column->point[j] - first);
      }
    }
  }
  budget_.steps +=
      static_cast<std::int64_t>(problem_.cells() * (4 + problem_.model->rows.size()) / 3) + 6 * std::ssize(columns);
}

/// A large master gains too little by them to repay the rows.
bool Master::add_broken_ramps() {
  constexpr std::size_t kMostRows = 80;
  bool has_new = false;
  for (const Asset& asset : assets_.list) {
    if (asset.kind != AssetKind::kTrajectory || assets_.families[asset.family].members.size() > 1 ||
        rows_.size() >= kMostRows)
      continue;
    has_new = rows_.add_broken_ramps(asset, mean) || has_new;
  }
  return has_new;
}

/// Adds the rows that the mixture breaks, or else encloses the loss around it. Returns whether anything has changed.
bool Master::tighten(double accuracy, int& recentrings) {
  constexpr int kMostRecentrings = 4;
  read_mixtures();
  if (rows_.add_broken_rows(mixtures) || add_broken_ramps()) return true;
  const grid::GridModel& model = *problem_.model;
  if (!model.system.loss || recentrings == kMostRecentrings) return false;
  double error = 0;
  for (const RowPrice& price : best_prices()) {
    if (!model.rows[price.row].has_loss) continue;
    const std::size_t first = price.period * model.width;
    double enclosed = loss_.at_centre[price.period];
    for (std::size_t cell = first; cell < first + model.width; ++cell)
      enclosed += loss_.change(cell, mean[cell], price.price > 0);
    const double loss = cases::transmission_loss(model.system, std::span(mean).subspan(first, model.width));
    error += (std::abs(price.price) + 1e-3 * model.typical_price) * std::abs(loss - enclosed);
  }
  if (error <= accuracy) return false;
  loss_.move_to(mean);
  ++recentrings;
  return true;
}

DualBound Master::solve(std::span<const Interval> domains, const MasterTarget& target) {
  constexpr int kMostRounds = 2000;
  constexpr int kRoundsInABox = 24;
  constexpr double kWidestBox = 1e10;
  const double typical_price = problem_.model->typical_price;
  if (has_basis_) forget_old_columns();
  form_groups(domains);
  is_mixed = false;
  const Pricing first = price(rows_.centre);
  DualBound best = first.bound;
  const auto is_enough = [&] { return best.exact >= target.cutoff || best.safe > target.ceiling; };
  if (is_enough()) return best;
  const bool is_first = !has_basis_;
  if (is_first) restart();
  double half_width = (rows_.size() <= 4 ? 0.25 : 0.02) * typical_price;
  double penalty_scale = 4;
  penalise(domains, penalty_scale);
  double at_centre = first.of_columns;
  for (int round = 0, recentrings = 0; round < kMostRounds && budget_.exhausted() == nullptr; ++round) {
    const bool is_free = optimise(half_width);
    const double mixed = simplex_.objective() + problem_.constant;
    const auto [bound, of_columns, has_new_columns] = price(simplex_.multipliers());
    best.raise_to(bound);
    const bool has_gained_much = of_columns - at_centre > 0.5 * (mixed - at_centre);
    if (of_columns > at_centre) {
      at_centre = of_columns;
      rows_.centre = simplex_.multipliers();
    }
    if (is_enough()) return best;
    // A node that will be split in any case needs only a rough bound. Every other bound builds on the first.
    const double accuracy =
        std::max(target.accuracy, std::min(0.1 * (target.cutoff - mixed), (is_first ? 2e-6 : 1e-4) * std::abs(mixed)));
    if (has_new_columns && mixed - at_centre > accuracy) {
      half_width *=
          !is_free && (has_gained_much || (round + 1) % kRoundsInABox == 0) && half_width < kWidestBox * typical_price
              ? 2
              : 1;
    } else if (!is_free) {
      if (half_width > kWidestBox * typical_price) break;
      half_width *= 4;
      penalty_scale = std::max(4 * penalty_scale, 4 * half_width / typical_price);
      penalise(domains, penalty_scale);
    } else if (tighten(std::max(accuracy, std::isfinite(target.cutoff) ? 0.02 * (target.cutoff - mixed) : 0),
                       recentrings)) {
      restart();
      at_centre = -limits::kInfinity;
    } else {
      is_mixed = true;
      return best;
    }
  }
  // The node can be neither met nor ruled out, but its parts may be.
  is_mixed = budget_.exhausted() == nullptr && !simplex_.uses_penalised_columns();
  if (is_mixed) read_mixtures();
  return best;
}

}  // namespace gridswarm::decomposition
