#include "host/case/plain.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "host/case/outputs.hpp"

namespace gridswarm::cases {
std::string unit_name(const Case& system, std::size_t unit) {
  const std::string& name = system.units[unit].name;
  return name.empty() ? "G" + std::to_string(unit + 1) : name;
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
  return in_period(farm.p_max, period);
}

void select_period(const Case& system, std::size_t period, Case& single, double slack) {
  single.demand = {system.demand[period]};
  single.times.clear();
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

std::vector<std::size_t> lossy_outputs(const Case& system) {
  std::vector<std::size_t> outputs(system.units.size() + system.chp_units.size());
  const auto chp = outputs.begin() + std::ssize(system.units);
  std::iota(outputs.begin(), chp, 0);
  std::iota(chp, outputs.end(), OutputLayout(system).place(OutputKind::kChpPower));
  return outputs;
}

double transmission_loss(const Case& system, std::span<const double> outputs) {
  if (!system.loss) return 0;
  const Loss& loss = *system.loss;
  double quadratic = 0;
  double linear = 0;
  std::vector<double> p;
  for (const std::size_t output : lossy_outputs(system)) p.push_back(outputs[output]);
  for (std::size_t i = 0; i < p.size(); ++i) {
    double row = 0;
    for (std::size_t j = 0; j < p.size(); ++j) row += loss.b[i][j] * p[j];
    quadratic += p[i] * row;
    if (!loss.b0.empty()) linear += loss.b0[i] * p[i];
  }
  return quadratic / loss.base_mva + linear + loss.b00 * loss.base_mva;
}

}  // namespace gridswarm::cases
