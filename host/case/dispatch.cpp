#include "gridswarm/dispatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "gridswarm/error.hpp"
#include "gridswarm/front.hpp"
#include "host/case/plain.hpp"

namespace gridswarm {
namespace {

double curve_cost(const CostCurve& curve, double p_min, double p) {
  return curve.c0 + curve.c1 * p + curve.c2 * p * p + curve.c3 * p * p * p +
         std::abs(curve.valve_amplitude * std::sin(curve.valve_frequency * (p_min - p)));
}

}  // namespace

std::string output_name(const Case& system, std::size_t index) {
  if (index < system.units.size()) return cases::unit_name(system, index);
  if (index >= outputs_per_period(system)) {
    throw InputError(
        fmt::format("there is no output {}: the case has {}, counted from 0", index, outputs_per_period(system)));
  }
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

std::vector<Assessment> check_each(const Case& system, std::span<const double> dispatches) {
  validate(system);
  const std::size_t length = outputs_per_period(system) * system.demand.size();
  if (dispatches.size() % length != 0) {
    throw InputError(fmt::format("there are {} numbers, which is not a whole number of dispatches of {}",
                                 dispatches.size(), length));
  }
  std::vector<Assessment> assessments;
  assessments.reserve(dispatches.size() / length);
  for (std::size_t first = 0; first < dispatches.size(); first += length) {
    assessments.push_back(cases::assess(system, dispatches.subspan(first, length)));
  }
  return assessments;
}

Objective default_second_objective(const Case& system) {
  return system.loss && !has_emission(system) ? Objective::kLoss : Objective::kEmission;
}

}  // namespace gridswarm
