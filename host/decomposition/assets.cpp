#include "host/decomposition/assets.hpp"

#include <algorithm>
#include <map>

namespace gridswarm::decomposition {
namespace {

/// All in which two assets must agree before they can exchange their points.
struct AssetTraits {
  std::vector<double> shape;
  /// Of a cell with one fuel: the slope of its quadratic at both ends, and its constant. These may differ in a family.
  std::vector<double> quadratic;

  void add(std::initializer_list<double> figures) { shape.insert(shape.end(), figures); }
  auto operator<=>(const AssetTraits&) const = default;
};

void add_curve(AssetTraits& traits, const grid::OutputCurve& curve, bool is_cell) {
  const Unit& unit = curve.unit();
  for (const Interval range : curve.allowed) traits.add({range.low, range.high});
  for (const auto& [p_min, p_max, c] : fuels_of(unit)) {
    traits.add({p_min, p_max, c.c3, c.valve_amplitude, c.valve_frequency});
    if (is_cell && curve.has_one_fuel()) {
      traits.quadratic = {c.c1 + 2 * c.c2 * p_min, c.c1 + 2 * c.c2 * p_max, c.c0};
    } else {
      traits.add({c.c0, c.c1, c.c2});
    }
  }
  if (const auto& e = unit.emission) traits.add({e->e0, e->e1, e->e2, e->exp_amplitude, e->exp_rate});
}

void add_commitment(AssetTraits& traits, const Subproblem& problem, std::size_t unit) {
  const Interval changes = problem.model->changes[unit];
  traits.add({changes.low, changes.high});
  const std::optional<Commitment>& rules = problem.model->system.units[unit].commitment;
  if (!rules || problem.surroundings[unit].is_settled) return;
  traits.add({rules->min_up, rules->min_down, rules->hot_start, rules->cold_start.value_or(-1), rules->cold_hours});
  const auto& [before, after, is_settled] = problem.surroundings[unit];
  // After this long, it no longer matters how long.
  const double memory = std::max(rules->min_up, rules->min_down + rules->cold_hours) + 1;
  if (before) traits.add({(before->on ? 1 : -1) * std::min(before->hours, before->on ? rules->min_up + 1e-3 : memory)});
  traits.shape.insert(traits.shape.end(), after.begin(), after.end());
}

AssetTraits fingerprint_of(const Subproblem& problem, const Asset& asset) {
  const grid::GridModel& model = *problem.model;
  const std::size_t first = asset.cells[0];
  const std::size_t output = problem.output_of(first);
  AssetTraits traits;
  traits.add({static_cast<double>(asset.kind), static_cast<double>(problem.period_of(first)),
              problem.may_be_off(first) ? 1.0 : 0.0});
  // The loss is enclosed around each output's own value, and a forecast is its plant's own.
  if (model.system.loss || (asset.kind != AssetKind::kChp && problem.curve(first).has_expected_cost()))
    traits.add({-1, static_cast<double>(output)});
  for (const auto& [row, factor] : model.memberships[output]) traits.add({static_cast<double>(row), factor});
  for (const std::size_t cell : asset.cells) {
    traits.add(
        {problem.domains[cell].low, problem.domains[cell].high, problem.running[cell].low, problem.running[cell].high});
    if (model.is_unit(output)) traits.add({cases::upper_limit(model.system.units[output], problem.period_of(cell))});
  }
  if (asset.kind == AssetKind::kChp) {
    const ChpUnit& unit = model.cogenerators[model.layout.source(output).index].weighted;
    traits.add({unit.c0, unit.c1, unit.c2, unit.h1, unit.h2, unit.ph});
    for (const PowerAndHeat& corner : unit.region) traits.add({corner.power, corner.heat});
    return traits;
  }
  add_curve(traits, problem.curve(first), asset.kind == AssetKind::kCell);
  if (asset.kind == AssetKind::kTrajectory) add_commitment(traits, problem, output);
  return traits;
}

/// A unit whose commitment is settled has only its ramps left.
bool links_its_periods(const Subproblem& problem, std::size_t unit) {
  const grid::GridModel& model = *problem.model;
  return (model.has_ramps(unit) && problem.periods > 1) ||
         (model.system.units[unit].commitment && !problem.surroundings[unit].is_settled);
}

}  // namespace

std::vector<Asset> assets_of(const Subproblem& problem) {
  const grid::GridModel& model = *problem.model;
  std::vector<Asset> assets;
  for (std::size_t output = 0; output < model.width; ++output) {
    const OutputKind kind = model.layout.source(output).kind;
    const bool is_linked = model.is_unit(output) && links_its_periods(problem, output);
    if (is_linked) assets.push_back({AssetKind::kTrajectory});
    for (std::size_t cell = output; cell < problem.cells(); cell += model.width) {
      if (is_linked) {
        assets.back().cells.push_back(cell);
      } else if (kind == OutputKind::kChpPower) {
        assets.push_back({AssetKind::kChp, {cell, cell + model.cogenerators.size()}});
      } else if (kind != OutputKind::kChpHeat) {
        assets.push_back({AssetKind::kCell, {cell}});
      }
    }
  }
  return assets;
}

// If two cells of one shape are out of order, and the first has nowhere the higher slope, exchanging their outputs
// keeps every row and does not raise the objective.
Assets::Assets(const Subproblem& problem) : list(assets_of(problem)) {
  std::map<AssetTraits, std::vector<std::size_t>> twins;
  for (std::size_t k = 0; k < list.size(); ++k) twins[fingerprint_of(problem, list[k])].push_back(k);
  const AssetTraits* before = nullptr;
  for (const auto& [traits, members] : twins) {
    const bool follows = before != nullptr && before->shape == traits.shape && !traits.quadratic.empty() &&
                         before->quadratic[1] <= traits.quadratic[1];
    if (!follows) families.push_back({{}, list[members[0]].kind == AssetKind::kCell});
    for (const std::size_t k : members) {
      list[k].first_twin = members[0];
      list[k].family = families.size() - 1;
      families.back().members.push_back(k);
    }
    before = &traits;
  }
}

double cost_of(const Subproblem& problem, const Asset& asset, std::span<const double> point) {
  const std::size_t output = problem.output_of(asset.cells[0]);
  const grid::GridModel& model = *problem.model;
  if (asset.kind == AssetKind::kChp)
    return cases::chp_cost(model.cogenerators[model.layout.source(output).index].weighted, {point[0], point[1]});
  double cost = asset.kind == AssetKind::kTrajectory ? problem.cost_of_starts(output, point.data(), 1) : 0;
  for (std::size_t k = 0; k < point.size(); ++k) {
    if (!problem.is_off(asset.cells[k], point[k])) cost += problem.curve(asset.cells[k]).value(point[k]);
  }
  return cost;
}

}  // namespace gridswarm::decomposition
