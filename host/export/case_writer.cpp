// Writes gridswarm-case/1 with one unit, and one row of B, a line.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gridswarm/case.hpp"
#include "host/text/json.hpp"

namespace gridswarm {
namespace {

template <class Items>
std::string bracketed(const Items& items) {
  return fmt::format("[{}]", fmt::join(items, ", "));
}

std::string number_or_list(const std::vector<double>& values) {
  return values.size() == 1 ? fmt::to_string(values[0]) : bracketed(values);
}

/// Items one to a line, between brackets, for a value that starts at `indent`.
std::string block(char open, const std::vector<std::string>& items, char close, const std::string& indent) {
  return fmt::format("{0}\n{1}  {2}\n{1}{3}", open, indent, fmt::join(items, ",\n  " + indent), close);
}

class Fields {
 public:
  void raw(std::string_view key, std::string_view json) { items_.push_back(fmt::format("\"{}\": {}", key, json)); }
  void number(std::string_view key, std::optional<double> value) {
    if (value) raw(key, fmt::to_string(*value));
  }
  void text(std::string_view key, const std::string& value) {
    if (!value.empty()) raw(key, text::to_text(value));
  }
  [[nodiscard]] std::string line() const { return fmt::format("{{{}}}", fmt::join(items_, ", ")); }
  [[nodiscard]] std::string lines(const std::string& indent) const { return block('{', items_, '}', indent); }

 private:
  std::vector<std::string> items_;
};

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
    if (!farm.p_max.empty()) fields.raw("p_max", number_or_list(farm.p_max));
    farms.push_back(fields.line());
  }
  Fields fields;
  fields.number("penetration", wind.penetration);
  fields.raw("farms", bracketed(farms));
  return fields.line();
}

}  // namespace

std::string case_to_json(const Case& system) {
  validate(system);
  Fields fields;
  fields.text("format", "gridswarm-case/1");
  fields.text("name", system.name);
  fields.text("description", system.description);
  fields.text("source", system.source);
  fields.raw("demand", number_or_list(system.demand));
  std::vector<std::string> units;
  units.reserve(system.units.size());
  for (const Unit& unit : system.units) units.push_back(unit_text(unit));
  fields.raw("units", block('[', units, ']', "  "));
  fields.number("emission_max", system.emission_max);
  if (system.loss) fields.raw("loss", loss_text(*system.loss));
  if (system.wind) fields.raw("wind", wind_text(*system.wind));
  if (system.reference) {
    Fields reference;
    reference.number("cost", system.reference->cost);
    reference.text("status", system.reference->status);
    reference.text("source", system.reference->source);
    fields.raw("reference", reference.line());
  }
  return fields.lines("") + "\n";
}

}  // namespace gridswarm
