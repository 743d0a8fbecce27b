#include "host/case/outputs.hpp"

#include <algorithm>
#include <cmath>

#include "host/case/forecast.hpp"
#include "host/case/plain.hpp"
#include "host/heat/region.hpp"

namespace gridswarm::cases {

OutputLayout::OutputLayout(const Case& system) {
  const std::array counts = {system.units.size(),      system.wind ? system.wind->farms.size() : 0,
                             system.renewables.size(), system.storage.size(),
                             system.chp_units.size(),  system.chp_units.size(),
                             system.heat_units.size(), system.network ? system.network->ties.size() : 0};
  for (std::size_t kind = 0; kind < counts.size(); ++kind) starts_[kind + 1] = starts_[kind] + counts[kind];
}

bool has_grid_features(const Case& system) {
  return system.network || !system.reserves.empty() || !system.renewables.empty() || !system.storage.empty() ||
         !system.heat_demand.empty() || std::ranges::any_of(system.units, [](const Unit& unit) {
           return unit.commitment || !unit.p_available.empty();
         });
}

const char* format_of(const Case& system) {
  const bool is_hourly = system.period_hours == 1 && system.times.empty();
  return is_hourly && !has_grid_features(system) ? "gridswarm-case/1" : "gridswarm-case/2";
}

const std::string& bus_of(const Case& system, OutputSource source) {
  static const std::string none;
  switch (source.kind) {
    case OutputKind::kUnit:
      return system.units[source.index].bus;
    case OutputKind::kWindFarm:
      return system.wind->farms[source.index].bus;
    case OutputKind::kRenewable:
      return system.renewables[source.index].bus;
    case OutputKind::kStorage:
      return system.storage[source.index].bus;
    case OutputKind::kChpPower:
      return system.chp_units[source.index].bus;
    default:
      return none;
  }
}

double upper_limit(const Unit& unit, std::size_t period) {
  return unit.p_available.empty() ? unit.p_max : std::min(unit.p_max, in_period(unit.p_available, period));
}

bool is_running(const Unit& unit, std::size_t period, double output, double tolerance) {
  return !is_out(unit, period) && (!unit.commitment || std::abs(output) > std::min(tolerance, unit.p_min / 2));
}

limits::Interval output_limits(const Case& system, OutputSource source, std::size_t period) {
  const std::size_t k = source.index;
  switch (source.kind) {
    case OutputKind::kUnit:
      if (is_out(system.units[k], period)) return {};
      return {system.units[k].p_min, upper_limit(system.units[k], period)};
    case OutputKind::kWindFarm:
      return {0, farm_capacity(system.wind->farms[k], period)};
    case OutputKind::kRenewable:
      return {0, in_period(system.renewables[k].p_max, period)};
    case OutputKind::kStorage:
      return {-system.storage[k].charge_max.value_or(system.storage[k].p_max), system.storage[k].p_max};
    case OutputKind::kChpPower:
      return heat::extent(system.chp_units[k].region, &PowerAndHeat::power);
    case OutputKind::kChpHeat:
      return heat::extent(system.chp_units[k].region, &PowerAndHeat::heat);
    case OutputKind::kHeatUnit:
      return {system.heat_units[k].h_min, system.heat_units[k].h_max};
    default:
      return {-system.network->ties[k].limit, system.network->ties[k].limit};
  }
}

double chp_cost(const ChpUnit& unit, PowerAndHeat point) {
  const auto [p, h] = point;
  return unit.c0 + unit.c1 * p + unit.c2 * p * p + unit.h1 * h + unit.h2 * h * h + unit.ph * p * h;
}

double hourly_cost(const Case& system, const OutputLayout& layout, std::size_t period, std::span<const double> outputs,
                   std::size_t output) {
  const auto [kind, k] = layout.source(output);
  const double x = outputs[output];
  switch (kind) {
    case OutputKind::kUnit:
      return unit_cost(system.units[k], x);
    case OutputKind::kWindFarm:
      return system.wind->farms[k].cost * x;
    case OutputKind::kRenewable:
      return ExpectedCost(system.renewables[k], period).at(x).cost;
    case OutputKind::kStorage:
      return system.storage[k].cost * std::max(x, 0.0);
    case OutputKind::kChpPower:
      return chp_cost(system.chp_units[k], {x, outputs[layout.place(OutputKind::kChpHeat, k)]});
    case OutputKind::kChpHeat:
      return 0;
    case OutputKind::kHeatUnit:
      return system.heat_units[k].c0 + system.heat_units[k].h1 * x + system.heat_units[k].h2 * x * x;
    default:
      return system.network->ties[k].cost * std::abs(x);
  }
}

double energy_gain(const StorageUnit& store, double output, double period_hours) {
  return -output * period_hours * (output > 0 ? 1 / store.discharge_efficiency : store.charge_efficiency);
}

}  // namespace gridswarm::cases
