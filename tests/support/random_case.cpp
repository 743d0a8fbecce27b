#include "tests/support/random_case.hpp"

#include <algorithm>
#include <cmath>

#include "host/case/plain.hpp"

namespace gridswarm::testing {
namespace {

CostCurve random_curve(Random& random, double p_max, bool valves, unsigned features) {
  CostCurve curve{random.uniform(80, 900), random.uniform(6, 11), random.uniform(0.1, 2.5) / p_max};
  if ((features & kCubic) != 0) curve.c3 = random.uniform(-0.3, 0.6) * curve.c2 / p_max;
  if (valves) {
    curve.valve_amplitude = random.chance(0.15) ? random.uniform(2, 40) : random.uniform(80, 300);
    curve.valve_frequency = random.uniform(0.035, 0.098);
  }
  return curve;
}

Unit random_unit(Random& random, unsigned features) {
  Unit unit;
  unit.p_min = std::round(random.uniform(10, 200));
  const double span = std::round(random.uniform(60, 400));
  unit.p_max = unit.p_min + span;
  const bool valves = (features & kValves) != 0 && ((features & kSmoothUnits) == 0 || random.chance(0.5));
  unit.cost = random_curve(random, unit.p_max, valves, features);
  if ((features & kFuels) != 0 && random.chance(0.7)) {
    const int count = random.integer(2, 3);
    double edge = unit.p_min;
    for (int k = 1; k <= count; ++k) {
      const double next =
          k == count ? unit.p_max : std::round(unit.p_min + span * (k + random.uniform(-0.3, 0.3)) / count);
      CostCurve curve = random_curve(random, unit.p_max, valves, features);
      // Neighbouring fuels cost about the same where they meet.
      curve.c0 =
          unit.cost.c0 + (unit.cost.c1 - curve.c1 + (unit.cost.c2 - curve.c2) * edge) * edge + random.uniform(-20, 20);
      unit.fuels.push_back({edge, next, curve});
      edge = next;
    }
    unit.cost = {};
  }
  if ((features & kZones) != 0 && random.chance(0.6)) {
    const int count = random.integer(1, 3);
    for (int k = 0; k < count; ++k) {
      const double low = unit.p_min + span * (k + random.uniform(0.1, 0.6)) / count;
      unit.zones.push_back({low, low + span * random.uniform(0.1, 0.35) / count});
    }
  }
  if ((features & kRamps) != 0) {
    unit.p_previous = random.uniform(unit.p_min, unit.p_max);
    unit.ramp_up = span * random.uniform(0.4, 0.8);
    unit.ramp_down = span * random.uniform(0.4, 0.8);
  }
  if ((features & (kUnitCaps | kEmissionCap)) != 0) {
    unit.emission =
        Emission{random.uniform(10, 60),   random.uniform(-0.5, 0.3),         random.uniform(0.5, 3) / unit.p_max,
                 random.uniform(0.2, 0.6), random.uniform(2, 5) / unit.p_max, {}};
  }
  return unit;
}

/// Positive definite, with a loss of a few per cent.
Loss random_loss(Random& random, int units) {
  std::vector<double> common(units);
  for (double& value : common) value = random.uniform(-0.4, 1);
  Loss loss{100, std::vector(units, std::vector<double>(units)), {}, random.uniform(0, 0.006)};
  for (int i = 0; i < units; ++i) {
    for (int j = 0; j < units; ++j) loss.b[i][j] = 0.02 * (common[i] * common[j]) / units;
    loss.b[i][i] += random.uniform(0.001, 0.012);
    loss.b0.push_back(random.uniform(-0.001, 0.001));
  }
  return loss;
}

}  // namespace

Case random_case(std::uint64_t seed, int units, unsigned features) {
  Random random(seed);
  Case system;
  system.name = "random";
  std::vector<double> witness;
  double generation = 0;
  double emission = 0;
  const double load = random.uniform(0.15, 0.85);
  for (int i = 0; i < units; ++i) {
    Unit unit = random_unit(random, features);
    const cases::Interval window = cases::first_period_window(unit);
    const double wanted = window.low + (window.high - window.low) * (load + random.uniform(-0.1, 0.1));
    double output = window.high + 1e9;
    for (const cases::Interval& allowed : cases::outside_zones(unit, window)) {
      const double nearest = std::clamp(wanted, allowed.low, allowed.high);
      if (std::abs(nearest - wanted) < std::abs(output - wanted)) output = nearest;
    }
    if ((features & kUnitCaps) != 0 && random.chance(0.5)) {
      unit.emission->max = unit_emission(unit, output) + random.uniform(1, 60);
    }
    witness.push_back(output);
    generation += output;
    emission += unit_emission(unit, output);
    system.units.push_back(std::move(unit));
  }
  if ((features & kLosses) != 0) system.loss = random_loss(random, units);
  system.demand = {generation - cases::transmission_loss(system, witness)};
  if ((features & kEmissionCap) != 0) system.emission_max = emission + std::abs(emission) * random.uniform(0.001, 0.05);
  if ((features & kWind) != 0) {
    system.wind = Wind{random.uniform(0.03, 0.15), {}};
    for (int farms = random.integer(1, 3); farms > 0; --farms) {
      system.wind->farms.push_back({"", random.uniform(1, 12), {system.demand[0] * random.uniform(0.02, 0.08)}});
    }
  }
  return system;
}

}  // namespace gridswarm::testing
