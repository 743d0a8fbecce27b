#include <fmt/format.h>

#include <cmath>

#include "gridswarm/case.hpp"
#include "gridswarm/error.hpp"
#include "host/case/case_part.hpp"
#include "host/case/plain.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm {
namespace {

using cases::CasePart;

void validate_curve(const CasePart& part, const CostCurve& curve, double span) {
  part.coefficient("c0", curve.c0);
  part.coefficient("c1", curve.c1);
  part.coefficient("c2", curve.c2);
  part.coefficient("c3", curve.c3);
  part.coefficient("valve_amplitude", curve.valve_amplitude);
  part.coefficient("valve_frequency", curve.valve_frequency);
  part.within("valve_frequency times the range of output", curve.valve_frequency * span, 1e9);
}

void validate_fuels(const CasePart& part, const Unit& unit) {
  part.count("fuels", unit.fuels.size(), limits::kPiecesPerUnit);
  double edge = unit.p_min;
  for (std::size_t k = 0; k < unit.fuels.size(); ++k) {
    const Fuel& fuel = unit.fuels[k];
    const CasePart inner{fmt::format("fuels, entry {}", k + 1)};
    inner.range(fuel.p_min, fuel.p_max);
    validate_curve(inner, fuel.cost, fuel.p_max - fuel.p_min);
    if (fuel.p_min != edge) {
      inner.fail(
          fmt::format("p_min is {} but must be {}: the fuels tile the unit's range in rising order", fuel.p_min, edge));
    }
    edge = fuel.p_max;
  }
  if (edge != unit.p_max) part.fail(fmt::format("fuels end at {}, but p_max is {}", edge, unit.p_max));
}

void validate_emission(const CasePart& part, const Unit& unit) {
  const Emission& emission = *unit.emission;
  part.coefficient("e0", emission.e0);
  part.coefficient("e1", emission.e1);
  part.coefficient("e2", emission.e2);
  part.coefficient("exp_amplitude", emission.exp_amplitude);
  part.coefficient("exp_rate", emission.exp_rate);
  if (emission.max) part.coefficient("max", *emission.max);
  const double exponent = std::max(emission.exp_rate * unit.p_min, emission.exp_rate * unit.p_max);
  if (emission.exp_amplitude != 0 && exponent > 200) {
    part.fail(fmt::format("exp_rate ({}) gives exp({:g}) within the unit's limits; is it per unit and not per MW?",
                          emission.exp_rate, exponent));
  }
}

void validate_commitment(const CasePart& part, const Unit& unit) {
  const Commitment& rules = *unit.commitment;
  if (unit.p_min <= 0) part.fail(fmt::format("an output of 0 means off, so p_min must be above 0, got {}", unit.p_min));
  part.not_negative("min_up", rules.min_up);
  part.not_negative("min_down", rules.min_down);
  part.not_negative("cold_hours", rules.cold_hours);
  part.not_negative("hot_start", rules.hot_start);
  part.not_negative("cold_start", rules.cold_start.value_or(0));
  part.coefficient("initial_hours", rules.initial_hours.value_or(1));
  if (rules.initial_hours == 0) part.fail("initial_hours must not be 0: it is positive if on, and negative if off");
}

void validate_availability(const CasePart& part, const Unit& unit, std::size_t periods) {
  part.series("p_available", unit.p_available, periods, &CasePart::amount);
  for (std::size_t t = 0; t < unit.p_available.size(); ++t) {
    if (unit.p_available[t] == 0 || unit.p_available[t] >= unit.p_min) continue;
    part.fail(fmt::format("p_available is {} in period {}, below p_min ({}); give 0 for an outage, or at least p_min",
                          unit.p_available[t], t + 1, unit.p_min));
  }
}

/// Its complaints do not name the unit, since making every unit's name would take longer than checking it.
void validate_unit(const Unit& unit, std::size_t periods) {
  const CasePart part;
  part.range(unit.p_min, unit.p_max);
  if (unit.fuels.empty()) {
    validate_curve(part, unit.cost, unit.p_max - unit.p_min);
  } else {
    validate_fuels(part, unit);
  }
  part.count("zones", unit.zones.size(), limits::kPiecesPerUnit);
  for (const Zone& zone : unit.zones) {
    part.power("an edge in zones", zone.low);
    part.power("an edge in zones", zone.high);
    if (zone.low > zone.high) part.fail(fmt::format("zones: [{}, {}] is reversed", zone.low, zone.high));
  }
  if (unit.ramp_up) part.not_negative("ramp_up", *unit.ramp_up);
  if (unit.ramp_down) part.not_negative("ramp_down", *unit.ramp_down);
  if (unit.p_previous) part.power("p_previous", *unit.p_previous);
  if (unit.emission) validate_emission(CasePart{"emission"}, unit);
  if (unit.commitment) validate_commitment(CasePart{"commitment"}, unit);
  if (!unit.p_available.empty()) validate_availability(part, unit, periods);
}

void validate_units(const std::vector<Unit>& units, std::size_t periods) {
  for (std::size_t i = 0; i < units.size(); ++i) {
    try {
      validate_unit(units[i], periods);
    } catch (const InputError& error) {
      CasePart::entry("unit", i, units[i].name).fail(error.what());
    }
  }
}

void validate_loss(const Loss& loss, std::size_t units) {
  const CasePart part{"loss"};
  part.count("units with losses", units, limits::kUnitsWithLoss);
  part.power("base_mva", loss.base_mva);
  if (loss.base_mva < 1e-9) part.fail(fmt::format("base_mva must be positive, got {}", loss.base_mva));
  if (loss.b.size() != units) part.fail(fmt::format("B has {} rows, but there are {} units", loss.b.size(), units));
  for (std::size_t i = 0; i < units; ++i) {
    if (loss.b[i].size() != units) {
      part.fail(fmt::format("row {} of B has {} numbers, but there are {} units", i + 1, loss.b[i].size(), units));
    }
    const std::string key = fmt::format("a number in row {} of B", i + 1);
    for (const double value : loss.b[i]) part.coefficient(key, value);
  }
  if (!loss.b0.empty() && loss.b0.size() != units) {
    part.fail(fmt::format("B0 has {} numbers, but there are {} units", loss.b0.size(), units));
  }
  for (const double value : loss.b0) part.coefficient("a number in B0", value);
  part.coefficient("B00", loss.b00);
}

void validate_wind(const Wind& wind, std::size_t periods) {
  const CasePart part{"wind"};
  if (!(wind.penetration >= 0 && wind.penetration <= 1)) {
    part.fail(fmt::format("penetration is a share of the demand, from 0 to 1; got {}", wind.penetration));
  }
  part.count("farms", wind.farms.size(), limits::kPiecesPerUnit);
  for (std::size_t k = 0; k < wind.farms.size(); ++k) {
    const WindFarm& farm = wind.farms[k];
    const CasePart inner = CasePart::entry("wind: farm", k, farm.name);
    inner.coefficient("cost", farm.cost);
    if (!farm.p_max.empty()) inner.series("p_max", farm.p_max, periods, &CasePart::not_negative);
  }
}

}  // namespace

void validate(const Case& system) {
  const CasePart whole;
  if (system.demand.empty()) whole.fail("demand is empty: give a number, or one for each period");
  whole.count("periods of demand", system.demand.size(), limits::kPeriods);
  for (const double demand : system.demand) whole.power("demand", demand);
  if (system.units.empty() && system.chp_units.empty() && system.renewables.empty()) {
    whole.fail("units is empty: a case needs at least one unit");
  }
  whole.count("units", system.units.size(), limits::kUnits);
  validate_units(system.units, system.demand.size());
  whole.count("outputs over all periods", system.demand.size() * outputs_per_period(system), limits::kDimension);
  if (system.emission_max) {
    whole.coefficient("emission_max", *system.emission_max);
    if (!has_emission(system)) whole.fail("emission_max is given, but no unit has emission coefficients");
  }
  if (system.loss) validate_loss(*system.loss, system.units.size() + system.chp_units.size());
  if (system.wind) validate_wind(*system.wind, system.demand.size());
  cases::validate_grid(system);
  if (system.reference) {
    const CasePart part{"reference"};
    part.coefficient("cost", system.reference->cost);
    const std::string& status = system.reference->status;
    if (status != "proven" && status != "best-known") {
      part.fail(fmt::format(R"(status must be "proven" or "best-known", got "{}")", status));
    }
  }
}

}  // namespace gridswarm
