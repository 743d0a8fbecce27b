#include "gridswarm/dispatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "gridswarm/error.hpp"
#include "gridswarm/front.hpp"
#include "host/case/outputs.hpp"
#include "host/case/plain.hpp"

namespace gridswarm {
namespace {

double curve_cost(const CostCurve& curve, double p_min, double p) {
  return curve.c0 + curve.c1 * p + curve.c2 * p * p + curve.c3 * p * p * p +
         std::abs(curve.valve_amplitude * std::sin(curve.valve_frequency * (p_min - p)));
}

}  // namespace

std::size_t outputs_per_period(const Case& system) { return cases::OutputLayout(system).width(); }

OutputSource output_source(const Case& system, std::size_t index) {
  const cases::OutputLayout layout(system);
  if (index >= layout.width()) {
    throw InputError(fmt::format("there is no output {}: the case has {}, counted from 0", index, layout.width()));
  }
  return layout.source(index);
}

std::string output_name(const Case& system, std::size_t index) {
  const OutputSource source = output_source(system, index);
  const auto named = [&source](const auto& list, const char* letter) {
    const std::string& name = list[source.index].name;
    return name.empty() ? letter + std::to_string(source.index + 1) : name;
  };
  switch (source.kind) {
    case OutputKind::kUnit:
      return cases::unit_name(system, index);
    case OutputKind::kWindFarm:
      return named(system.wind->farms, "W");
    case OutputKind::kRenewable:
      return named(system.renewables, "R");
    case OutputKind::kStorage:
      return named(system.storage, "S");
    case OutputKind::kChpPower:
      return named(system.chp_units, "C");
    case OutputKind::kChpHeat:
      return named(system.chp_units, "C") + " heat";
    case OutputKind::kHeatUnit:
      return named(system.heat_units, "H");
    default:
      return named(system.network->ties, "T");
  }
}

bool has_emission(const Case& system) {
  return std::ranges::any_of(system.units, [](const Unit& unit) { return unit.emission.has_value(); });
}

std::vector<Fuel> fuels_of(const Unit& unit) {
  return unit.fuels.empty() ? std::vector<Fuel>{{unit.p_min, unit.p_max, unit.cost}} : unit.fuels;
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

Objective default_second_objective(const Case& system) {
  return system.loss && !has_emission(system) ? Objective::kLoss : Objective::kEmission;
}

}  // namespace gridswarm
