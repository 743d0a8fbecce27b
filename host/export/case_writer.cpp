#include "gridswarm/case.hpp"
#include "host/case/outputs.hpp"
#include "host/export/case_fields.hpp"

namespace gridswarm::exports {
namespace {

void add_curve(Fields& fields, const CostCurve& curve) {
  fields.number("c0", curve.c0);
  fields.number("c1", curve.c1);
  fields.number("c2", curve.c2);
  if (curve.c3 != 0) fields.number("c3", curve.c3);
  if (curve.valve_amplitude == 0 && curve.valve_frequency == 0) return;
  fields.number("valve_amplitude", curve.valve_amplitude);
  fields.number("valve_frequency", curve.valve_frequency);
}

std::string fuels_text(const std::vector<Fuel>& fuels) {
  std::vector<std::string> items;
  for (const Fuel& fuel : fuels) {
    Fields fields;
    fields.number("p_min", fuel.p_min);
    fields.number("p_max", fuel.p_max);
    add_curve(fields, fuel.cost);
    items.push_back(fields.line());
  }
  return bracketed(items);
}

std::string emission_text(const Emission& emission) {
  Fields fields;
  fields.number("e0", emission.e0);
  fields.number("e1", emission.e1);
  fields.number("e2", emission.e2);
  if (emission.exp_amplitude != 0 || emission.exp_rate != 0) {
    fields.number("exp_amplitude", emission.exp_amplitude);
    fields.number("exp_rate", emission.exp_rate);
  }
  fields.number("max", emission.max);
  return fields.line();
}

std::string unit_text(const Unit& unit) {
  Fields fields;
  fields.text("name", unit.name);
  fields.number("p_min", unit.p_min);
  fields.number("p_max", unit.p_max);
  if (unit.fuels.empty()) {
    add_curve(fields, unit.cost);
  } else {
    fields.raw("fuels", fuels_text(unit.fuels));
  }
  std::vector<std::string> zones;
  zones.reserve(unit.zones.size());
  for (const Zone& zone : unit.zones) zones.push_back(fmt::format("[{}, {}]", zone.low, zone.high));
  if (!zones.empty()) fields.raw("zones", bracketed(zones));
  fields.number("ramp_up", unit.ramp_up);
  fields.number("ramp_down", unit.ramp_down);
  fields.number("p_previous", unit.p_previous);
  if (unit.emission) fields.raw("emission", emission_text(*unit.emission));
  fields.series("p_available", unit.p_available);
  fields.text("bus", unit.bus);
  if (unit.commitment) fields.raw("commitment", commitment_text(*unit.commitment));
  return fields.line();
}

std::string loss_text(const Loss& loss) {
  std::vector<std::string> rows;
  rows.reserve(loss.b.size());
  for (const auto& row : loss.b) rows.push_back(bracketed(row));
  Fields fields;
  fields.number("base_mva", loss.base_mva);
  fields.raw("B", block('[', rows, ']', "    "));
  if (!loss.b0.empty()) fields.raw("B0", bracketed(loss.b0));
  if (loss.b00 != 0) fields.number("B00", loss.b00);
  return fields.lines("  ");
}

std::string wind_text(const Wind& wind) {
  std::vector<std::string> farms;
  for (const WindFarm& farm : wind.farms) {
    Fields fields;
    fields.text("name", farm.name);
    fields.number("cost", farm.cost);
    fields.series("p_max", farm.p_max);
    fields.text("bus", farm.bus);
    farms.push_back(fields.line());
  }
  Fields fields;
  fields.number("penetration", wind.penetration);
  fields.raw("farms", bracketed(farms));
  return fields.line();
}

std::string case_text(const Case& system) {
  Fields fields;
  fields.text("format", cases::format_of(system));
  fields.text("name", system.name);
  fields.text("description", system.description);
  fields.text("source", system.source);
  fields.number_unless(1, "period_hours", system.period_hours);
  if (!system.times.empty()) fields.raw("times", text::to_text(system.times));
  fields.series("demand", system.demand);
  fields.list("units", system.units, unit_text);
  if (system.units.empty()) fields.raw("units", "[]");
  fields.number("emission_max", system.emission_max);
  if (system.loss) fields.raw("loss", loss_text(*system.loss));
  if (system.wind) fields.raw("wind", wind_text(*system.wind));
  add_grid_fields(fields, system);
  if (system.reference) {
    Fields reference;
    reference.number("cost", system.reference->cost);
    reference.text("status", system.reference->status);
    reference.text("source", system.reference->source);
    fields.raw("reference", reference.line());
  }
  return fields.lines("") + "\n";
}

}  // namespace
}  // namespace gridswarm::exports

namespace gridswarm {

std::string case_to_json(const Case& system) {
  validate(system);
  return exports::case_text(system);
}

}  // namespace gridswarm
