#include "host/case/plain.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace gridswarm::cases {
namespace {

double curve_cost(const CostCurve& curve, double p_min, double p) {
  return curve.c0 + curve.c1 * p + curve.c2 * p * p + curve.c3 * p * p * p +
         std::abs(curve.valve_amplitude * std::sin(curve.valve_frequency * (p_min - p)));
}

}  // namespace

std::string unit_name(const Case& system, std::size_t unit) {
  const std::string& name = system.units[unit].name;
  return name.empty() ? "G" + std::to_string(unit + 1) : name;
}

std::string output_name(const Case& system, std::size_t index) {
  if (index < system.units.size()) return unit_name(system, index);
  const std::size_t farm = index - system.units.size();
  const std::string& name = system.wind->farms[farm].name;
  return name.empty() ? "W" + std::to_string(farm + 1) : name;
}

std::size_t outputs_per_period(const Case& system) {
  return system.units.size() + (system.wind ? system.wind->farms.size() : 0);
}

bool has_emission(const Case& system) {
  return std::ranges::any_of(system.units, [](const Unit& unit) { return unit.emission.has_value(); });
}

std::vector<Fuel> fuels_of(const Unit& unit) {
  return unit.fuels.empty() ? std::vector<Fuel>{{unit.p_min, unit.p_max, unit.cost}} : unit.fuels;
}

Interval first_period_window(const Unit& unit) {
  Interval window{unit.p_min, unit.p_max};
  if (unit.p_previous && unit.ramp_down) window.low = std::max(window.low, *unit.p_previous - *unit.ramp_down);
  if (unit.p_previous && unit.ramp_up) window.high = std::min(window.high, *unit.p_previous + *unit.ramp_up);
  // A ramp that just reaches a limit can miss it by a rounding error.
  if (window.low > window.high && window.low - window.high < 1e-10) {
    window.low = window.high = std::clamp(window.low, unit.p_min, unit.p_max);
  }
  return window;
}

std::vector<Interval> outside_zones(const Unit& unit, Interval window) {
  std::vector<Zone> zones = unit.zones;
  std::ranges::sort(zones, {}, &Zone::low);
  std::vector<Interval> allowed;
  double from = window.low;
  for (const Zone& zone : zones) {
    if (zone.low == zone.high || zone.high <= from || zone.low >= window.high) continue;
    if (zone.low >= from) allowed.push_back({from, zone.low});
    from = zone.high;
  }
  if (from <= window.high) allowed.push_back({from, window.high});
  return allowed;
}

double farm_capacity(const WindFarm& farm, std::size_t period) {
  if (farm.p_max.empty()) return std::numeric_limits<double>::infinity();
  return farm.p_max[farm.p_max.size() == 1 ? 0 : period];
}

void select_period(const Case& system, std::size_t period, Case& single, double slack) {
  single.demand = {system.demand[period]};
  for (std::size_t k = 0; system.wind && k < system.wind->farms.size(); ++k) {
    const std::vector<double>& p_max = system.wind->farms[k].p_max;
    if (p_max.size() > 1) single.wind->farms[k].p_max = {p_max[period]};
  }
  const auto reach = [period, slack](std::optional<double> ramp) -> std::optional<double> {
    if (!ramp || period == 0) return ramp;
    return (*ramp + slack) * static_cast<double>(period + 1) * (slack > 0 ? 1 + 0x1p-46 : 1);
  };
  for (std::size_t i = 0; i < system.units.size(); ++i) {
    single.units[i].ramp_up = reach(system.units[i].ramp_up);
    single.units[i].ramp_down = reach(system.units[i].ramp_down);
  }
}

double unit_cost(const Unit& unit, double output) {
  if (unit.fuels.empty()) return curve_cost(unit.cost, unit.p_min, output);
  // Outside the unit's range the nearest fuel is extended, so that a faulty dispatch still has a price.
  const double inside = std::clamp(output, unit.p_min, unit.p_max);
  double cheapest = std::numeric_limits<double>::infinity();
  for (const Fuel& fuel : unit.fuels) {
    if (fuel.p_min <= inside && inside <= fuel.p_max) {
      cheapest = std::min(cheapest, curve_cost(fuel.cost, fuel.p_min, output));
    }
  }
  return cheapest;
}

double unit_emission(const Unit& unit, double output) {
  if (!unit.emission) return 0;
  const Emission& e = *unit.emission;
  const double exponential = e.exp_amplitude == 0 ? 0 : e.exp_amplitude * std::exp(e.exp_rate * output);
  return e.e0 + e.e1 * output + e.e2 * output * output + exponential;
}

double transmission_loss(const Case& system, std::span<const double> outputs) {
  if (!system.loss) return 0;
  const Loss& loss = *system.loss;
  double quadratic = 0;
  double linear = 0;
  for (std::size_t i = 0; i < system.units.size(); ++i) {
    double row = 0;
    for (std::size_t j = 0; j < system.units.size(); ++j) row += loss.b[i][j] * outputs[j];
    quadratic += outputs[i] * row;
    if (!loss.b0.empty()) linear += loss.b0[i] * outputs[i];
  }
  return quadratic / loss.base_mva + linear + loss.b00 * loss.base_mva;
}

}  // namespace gridswarm::cases
