#include "tests/support/random_day.hpp"

#include <algorithm>
#include <cmath>

#include "host/case/plain.hpp"

namespace gridswarm::testing {
namespace {

double step_toward(const Unit& unit, double from, double wanted) {
  const cases::Interval window{std::max(unit.p_min, from - *unit.ramp_down),
                               std::min(unit.p_max, from + *unit.ramp_up)};
  double output = from;
  for (const cases::Interval& allowed : cases::outside_zones(unit, window)) {
    const double nearest = std::clamp(wanted, allowed.low, allowed.high);
    if (std::abs(nearest - wanted) < std::abs(output - wanted)) output = nearest;
  }
  return output;
}

}  // namespace

Case random_day(std::uint64_t seed, int units, int periods, unsigned features, Pace pace) {
  Case system = random_case(seed, units, features & ~kRamps);
  Random random(~seed);
  std::vector<double> outputs;
  for (Unit& unit : system.units) {
    const double span = unit.p_max - unit.p_min;
    unit.ramp_up = span * random.uniform(0.08, 0.35);
    unit.ramp_down = span * random.uniform(0.08, 0.35);
    outputs.push_back(step_toward(unit, unit.p_min, unit.p_max));
    if ((features & kRamps) != 0) unit.p_previous = outputs.back();
  }
  system.demand.clear();
  double load = 0.3;
  double most_emission = -1e300;
  for (int t = 0; t < periods; ++t) {
    if (pace == Pace::kGentle) load = std::clamp(load + random.uniform(-0.12, 0.16), 0.05, 0.9);
    if (pace == Pace::kSteep && random.chance(0.3)) load = random.uniform(-0.2, 1.2);
    double generation = 0;
    double emission = 0;
    for (int i = 0; i < units; ++i) {
      Unit& unit = system.units[i];
      outputs[i] = step_toward(unit, outputs[i], std::lerp(unit.p_min, unit.p_max, load + random.uniform(-0.1, 0.1)));
      generation += outputs[i];
      const double own = unit_emission(unit, outputs[i]);
      emission += own;
      if (unit.emission && unit.emission->max) unit.emission->max = std::max(*unit.emission->max, own + 1e-3);
    }
    system.demand.push_back(generation - cases::transmission_loss(system, outputs));
    most_emission = std::max(most_emission, emission);
  }
  if (system.emission_max) system.emission_max = most_emission + 1e-3 * std::abs(most_emission);
  for (std::size_t k = 0; system.wind && k < system.wind->farms.size(); ++k) {
    std::vector<double>& p_max = system.wind->farms[k].p_max;
    p_max.resize(periods, p_max[0]);
    for (double& limit : p_max) limit *= std::max(random.uniform(-0.3, 1.5), 0.0);
  }
  return system;
}

Case copies_of(const Case& system, int count) {
  Case whole{.demand = system.demand};
  for (int k = 0; k < count; ++k) whole.units.insert(whole.units.end(), system.units.begin(), system.units.end());
  for (Unit& unit : whole.units) unit.name.clear();
  for (double& demand : whole.demand) demand *= count;
  return whole;
}

}  // namespace gridswarm::testing
