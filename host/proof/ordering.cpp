#include "host/proof/ordering.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "host/envelope/loss_form.hpp"

namespace gridswarm::proof {
namespace {

/// Everything in which two units must agree before they can exchange outputs at a cost that is easy to tell.
std::vector<double> shape_of(const Case& system, std::size_t index, const std::vector<cases::Interval>& allowed) {
  const Unit& unit = system.units[index];
  std::vector<double> shape;
  shape.reserve(16);
  const auto add = [&shape](std::initializer_list<double> figures) { shape.insert(shape.end(), figures); };
  add({unit.p_min, unit.p_max, static_cast<double>(allowed.size()), static_cast<double>(unit.fuels.size())});
  for (const cases::Interval& range : allowed) add({range.low, range.high});
  if (unit.fuels.empty()) add({unit.cost.c3, unit.cost.valve_amplitude, unit.cost.valve_frequency});
  for (const auto& [p_min, p_max, c] : unit.fuels) {
    add({p_max, c.c0, c.c1, c.c2, c.c3, c.valve_amplitude, c.valve_frequency});
  }
  if (system.emission_max) {
    const Emission e = unit.emission.value_or(Emission{});
    add({e.e1, e.e2, e.exp_amplitude, e.exp_rate, e.e0});
  }
  if (system.loss) add({system.loss->b[index][index]});
  return shape;
}

double marginal_cost(const Unit& unit, double p) {
  return unit.fuels.empty() ? unit.cost.c1 + 2 * unit.cost.c2 * p : 0;
}

}  // namespace

// If two units of one shape are out of order, and the first has nowhere the higher marginal cost, exchanging their
// outputs keeps every constraint and does not raise the cost.
std::vector<UnitRank> rank_units(const Case& system, const std::vector<std::vector<cases::Interval>>& allowed) {
  const std::size_t count = system.units.size();
  std::vector<std::vector<double>> keys(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Unit& unit = system.units[i];
    keys[i] = shape_of(system, i, allowed[i]);
    keys[i].insert(keys[i].end(), {marginal_cost(unit, allowed[i].front().low),
                                   marginal_cost(unit, allowed[i].back().high), unit.cost.c0, static_cast<double>(i)});
  }
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&keys](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });

  std::vector<UnitRank> ranked(count);
  for (std::size_t k = 0; k < count; ++k) {
    ranked[k].unit = order[k];
    if (k == 0) continue;
    const std::vector<double>& before = keys[order[k - 1]];
    const std::vector<double>& key = keys[order[k]];
    const bool same_shape = std::equal(before.begin(), before.end() - 4, key.begin(), key.end() - 4);
    // The sort has put the marginal costs at the low end in order; their difference is linear in the output.
    ranked[k].follows = same_shape && *(before.end() - 3) <= *(key.end() - 3) &&
                        (!system.loss || envelope::interchangeable(*system.loss, order[k - 1], order[k]));
    const CostCurve& a = system.units[order[k - 1]].cost;
    const CostCurve& b = system.units[order[k]].cost;
    ranked[k].identical = ranked[k].follows && std::tie(a.c0, a.c1, a.c2) == std::tie(b.c0, b.c1, b.c2);
  }
  return ranked;
}

}  // namespace gridswarm::proof
