// Random systems that break what a bound might assume, and the best dispatch on a grid to hold the bound against.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "host/case/plain.hpp"
#include "tests/support/random_case.hpp"

namespace gridswarm::testing {

template <class Change>
void change_curves(Case& system, Change change) {
  for (Unit& unit : system.units) {
    change(unit.cost);
    for (Fuel& fuel : unit.fuels) change(fuel.cost);
  }
}

inline void spoil_loss(Random& random, Loss& loss) {
  const int kind = random.integer(0, 3);
  for (std::size_t i = 0; i < loss.b.size(); ++i) {
    for (double& value : loss.b[i]) {
      if (kind == 0) value = random.uniform(-0.01, 0.012);  // Indefinite, and not symmetric.
      if (kind == 1) value = 0.004;                         // Singular, and the same for every unit.
      if (kind == 2) value = -value;
    }
    if (kind == 1) loss.b0[i] = 0;
  }
}

/// Unlike `random_case`, it may be infeasible.
inline Case awkward_case(std::uint64_t seed, int units) {
  Random random(~seed);
  Case system = random_case(seed, units, random.integer(0, kEveryFeature));
  if (random.chance(0.2)) change_curves(system, [&](CostCurve& c) { c.c1 -= random.uniform(5, 25); });
  if (random.chance(0.2)) change_curves(system, [&](CostCurve& c) { c.c2 *= random.uniform(-1, 1); });
  if (random.chance(0.1)) change_curves(system, [](CostCurve& c) { c.c2 = c.c3 = 0; });
  if (random.chance(0.15)) change_curves(system, [&](CostCurve& c) { c.valve_frequency *= random.uniform(-30, 30); });
  if (random.chance(0.25)) change_curves(system, [&](CostCurve& c) { c.valve_amplitude *= random.uniform(-.02, .02); });
  if (system.loss && random.chance(0.6)) spoil_loss(random, *system.loss);
  for (Unit& unit : system.units) {
    if (!unit.emission || !random.chance(0.25)) continue;
    const double middle = (unit.p_min + unit.p_max) / 2;
    const double before = unit_emission(unit, middle);
    (random.chance(0.5) ? unit.emission->e2 : unit.emission->exp_amplitude) *= -random.uniform(0, 5);
    unit.emission->e0 += before - unit_emission(unit, middle);
  }
  for (std::size_t i = 1; i < system.units.size() && random.chance(0.4); ++i) {
    const Unit old = std::exchange(system.units[i], system.units[i - 1]);
    Unit& unit = system.units[i];
    system.demand[0] += (unit.p_min + unit.p_max - old.p_min - old.p_max) / 2;
    if (system.emission_max) {
      *system.emission_max +=
          unit_emission(unit, (unit.p_min + unit.p_max) / 2) - unit_emission(old, (old.p_min + old.p_max) / 2);
    }
    if (random.chance(0.4)) unit.cost.c1 += random.uniform(-0.3, 0.3);
    if (random.chance(0.3)) unit.cost.c2 *= random.uniform(0.8, 1.2);
  }
  if (random.chance(0.2)) system.demand[0] *= random.uniform(0.6, 1.4);
  return system;
}

/// Evenly spaced outputs, the edges of zones and fuels, and the first valve points.
inline std::vector<double> grid_outputs(const Unit& unit, int steps) {
  std::vector<double> outputs;
  const cases::Interval window = cases::first_period_window(unit);
  for (int k = 0; k <= steps; ++k) outputs.push_back(window.low + (window.high - window.low) * k / steps);
  for (const Zone& zone : unit.zones) outputs.insert(outputs.end(), {zone.low, zone.high});
  for (const Fuel& fuel : fuels_of(unit)) {
    const double spacing = std::numbers::pi / std::max(std::abs(fuel.cost.valve_frequency), 1e-9);
    for (int k = 0; k < steps && fuel.p_min + k * spacing <= fuel.p_max; ++k) {
      outputs.push_back(fuel.p_min + k * spacing);
    }
  }
  std::erase_if(outputs, [&](double p) { return p < window.low || p > window.high; });
  return outputs;
}

/// Each unit in turn meets the balance, while the others and the wind run through their grids.
class GridSearch {
 public:
  GridSearch(const Case& system, int steps) : system_(system), dispatch_(outputs_per_period(system)) {
    for (const Unit& unit : system.units) grids_.push_back(grid_outputs(unit, steps));
    for (std::size_t k = 0; system.wind && k < system.wind->farms.size(); ++k) {
      grids_.push_back({0, cases::farm_capacity(system.wind->farms[k], 0)});
    }
    for (slack_ = 0; slack_ < system.units.size(); ++slack_) run(0, 0);
  }

  /// Infinity if no point was feasible.
  [[nodiscard]] double best() const { return best_; }

 private:
  void run(std::size_t i, double cost) {
    if (i == grids_.size()) return balance(cost);
    if (i == slack_) return run(i + 1, cost);
    const std::size_t units = system_.units.size();
    for (const double p : grids_[i]) {
      dispatch_[i] = p;
      run(i + 1, cost + (i < units ? unit_cost(system_.units[i], p) : system_.wind->farms[i - units].cost * p));
    }
  }

  void balance(double cost) {
    double others = -system_.demand[0];
    for (std::size_t i = 0; i < dispatch_.size(); ++i) others += i == slack_ ? 0 : dispatch_[i];
    double& p = dispatch_[slack_] = 0;
    for (int step = 0; step < (system_.loss ? 12 : 1); ++step)
      p = cases::transmission_loss(system_, dispatch_) - others;
    const Unit& unit = system_.units[slack_];
    if (!(p >= unit.p_min && p <= unit.p_max) || cost + unit_cost(unit, p) >= best_) return;
    if (const Assessment verdict = cases::assess(system_, dispatch_); verdict.feasible) best_ = verdict.cost;
  }

  const Case& system_;
  std::vector<double> dispatch_;
  std::vector<std::vector<double>> grids_;
  std::size_t slack_ = 0;
  double best_ = std::numeric_limits<double>::infinity();
};

}  // namespace gridswarm::testing
