// Reads a case file (docs/reference/case-format.md).
#include "host/import/case_reader.hpp"

#include <fmt/format.h>

#include <new>

#include "gridswarm/case.hpp"
#include "gridswarm/error.hpp"
#include "host/case/outputs.hpp"
#include "host/import/grid_reader.hpp"
#include "host/limits/limits.hpp"
#include "host/text/json.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

using Keys = std::vector<std::string>;

const Keys kCurveKeys = {"c0", "c1", "c2", "c3", "valve_amplitude", "valve_frequency"};

Keys with_curve_keys(Keys keys) {
  keys.insert(keys.end(), kCurveKeys.begin(), kCurveKeys.end());
  return keys;
}

/// One of the two alone would silently drop the term.
void require_together(const text::JsonObject& object, const std::string& first, const std::string& second) {
  if (object.optional_number(first).value_or(0) != 0 && !object.has(second)) {
    object.fail(fmt::format("{} is given, but the key '{}' is missing", first, second));
  }
}

CostCurve read_curve(const text::JsonObject& object) {
  require_together(object, "valve_amplitude", "valve_frequency");
  require_together(object, "valve_frequency", "valve_amplitude");
  return {object.number("c0"),
          object.number("c1"),
          object.number("c2"),
          object.optional_number("c3").value_or(0),
          object.optional_number("valve_amplitude").value_or(0),
          object.optional_number("valve_frequency").value_or(0)};
}

std::vector<Fuel> read_fuels(const text::JsonObject& unit) {
  static const Keys keys = with_curve_keys({"p_min", "p_max"});
  for (const std::string& key : kCurveKeys) {
    if (unit.has(key)) unit.fail(fmt::format("give either fuels or {}, not both", key));
  }
  std::vector<Fuel> fuels;
  for (const text::Json& entry : unit.list("fuels")) {
    const text::JsonObject fuel(entry, unit.inside(fmt::format("fuels, entry {}", fuels.size() + 1)), keys);
    fuels.push_back({fuel.number("p_min"), fuel.number("p_max"), read_curve(fuel)});
  }
  if (fuels.empty()) unit.fail("fuels is empty");
  return fuels;
}

std::vector<Zone> read_zones(const text::JsonObject& unit) {
  std::vector<Zone> zones;
  for (const text::Json& entry : unit.list("zones")) {
    const std::vector<double> edges = unit.numbers(entry, "a pair in zones");
    if (edges.size() != 2) unit.fail(fmt::format("entry {} of zones must be a pair [low, high]", zones.size() + 1));
    zones.push_back({edges[0], edges[1]});
  }
  return zones;
}

Emission read_emission(const text::JsonObject& unit) {
  static const Keys keys = {"e0", "e1", "e2", "exp_amplitude", "exp_rate", "max"};
  const text::JsonObject object(unit.at("emission"), unit.inside("emission"), keys);
  require_together(object, "exp_amplitude", "exp_rate");
  require_together(object, "exp_rate", "exp_amplitude");
  return {object.number("e0"),
          object.number("e1"),
          object.number("e2"),
          object.optional_number("exp_amplitude").value_or(0),
          object.optional_number("exp_rate").value_or(0),
          object.optional_number("max")};
}

Unit read_unit(const text::Json& value, std::size_t index) {
  static const Keys keys = with_curve_keys({"name", "p_min", "p_max", "fuels", "zones", "ramp_up", "ramp_down",
                                            "p_previous", "emission", "p_available", "bus", "commitment"});
  const text::JsonObject object(value, place_of("unit", index, value), keys);
  Unit unit;
  unit.name = object.text("name");
  unit.p_min = object.number("p_min");
  unit.p_max = object.number("p_max");
  if (object.has("fuels")) {
    unit.fuels = read_fuels(object);
  } else {
    unit.cost = read_curve(object);
  }
  if (object.has("zones")) unit.zones = read_zones(object);
  unit.ramp_up = object.optional_number("ramp_up");
  unit.ramp_down = object.optional_number("ramp_down");
  unit.p_previous = object.optional_number("p_previous");
  if (object.has("emission")) unit.emission = read_emission(object);
  if (object.has("p_available")) unit.p_available = object.numbers(object.at("p_available"), "p_available");
  unit.bus = object.text("bus");
  if (object.has("commitment")) unit.commitment = read_commitment(object);
  return unit;
}

Loss loss_of(const text::Json& value) {
  const text::JsonObject object(value, "loss", {"base_mva", "B", "B0", "B00"});
  Loss loss;
  loss.base_mva = object.optional_number("base_mva").value_or(1);
  for (const text::Json& row : object.list("B")) {
    loss.b.push_back(object.numbers(row, fmt::format("row {} of B", loss.b.size() + 1)));
  }
  if (object.has("B0")) loss.b0 = object.numbers(object.at("B0"), "B0");
  loss.b00 = object.optional_number("B00").value_or(0);
  return loss;
}

Wind read_wind(const text::Json& value) {
  const text::JsonObject object(value, "wind", {"penetration", "farms"});
  Wind wind{object.number("penetration"), {}};
  for (const text::Json& entry : object.list("farms")) {
    const text::JsonObject farm(entry, place_of("wind: farm", wind.farms.size(), entry),
                                {"name", "cost", "p_max", "bus"});
    wind.farms.push_back({farm.text("name"), farm.number("cost"), {}, farm.text("bus")});
    if (farm.has("p_max")) wind.farms.back().p_max = farm.numbers(farm.at("p_max"), "p_max");
  }
  return wind;
}

Case read_case(const text::Json& value) {
  // Checked before the keys, so that a file of another kind or version is called that.
  if (value.is_object() && value.contains("format") && value["format"] != "gridswarm-case/1" &&
      value["format"] != "gridswarm-case/2") {
    throw InputError(fmt::format(R"(format is {}, but this release reads "gridswarm-case/1" and "gridswarm-case/2")",
                                 text::to_text(value["format"])));
  }
  const text::JsonObject object(
      value, "", {"$schema",      "format",  "name",    "description", "source",       "demand",    "units",
                  "emission_max", "loss",    "wind",    "reference",   "period_hours", "times",     "reserves",
                  "renewables",   "storage", "network", "heat_demand", "chp_units",    "heat_units"});
  if (!object.has("format")) object.fail(R"(the key 'format' is missing: add "format": "gridswarm-case/1")");
  Case system;
  system.name = object.text("name");
  system.description = object.text("description");
  system.source = object.text("source");
  system.demand = object.numbers(object.at("demand"), "demand");
  read_grid_keys(object, system);
  if (object.has("units") || (system.chp_units.empty() && system.renewables.empty())) {
    for (const text::Json& unit : object.list("units")) system.units.push_back(read_unit(unit, system.units.size()));
  }
  system.emission_max = object.optional_number("emission_max");
  if (object.has("loss")) system.loss = loss_of(object.at("loss"));
  if (object.has("wind")) system.wind = read_wind(object.at("wind"));
  if (object.has("reference")) {
    const text::JsonObject reference(object.at("reference"), "reference", {"cost", "status", "source"});
    system.reference = Reference{reference.number("cost"), reference.text("status"), reference.text("source")};
  }
  if (const std::string_view needed = cases::format_of(system); object.text("format") < needed) {
    object.fail(fmt::format(R"(the case has keys that its format lacks; write "format": "{}")", needed));
  }
  return system;
}

/// Counts the objects in the file's outer lists, which is much quicker than to build them and then refuse.
void refuse_too_many_units(std::string_view text) {
  std::size_t objects = 0;
  int depth = 0;
  bool quoted = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    if (c == '"') quoted = !quoted;
    if (c == '\\') ++k;
    if (quoted) continue;
    if (c == '{' && depth == 2 && ++objects > limits::kUnits) {
      throw InputError(fmt::format("the units exceed the limit of {}", limits::kUnits));
    }
    depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
  }
}

}  // namespace

Loss loss_from_json(std::string_view text, bool& states_base) {
  const text::JsonDocument file(text);
  const text::Json& document = file.root();
  const text::Json& value = document.contains("loss") ? document["loss"] : document;
  states_base = value.contains("base_mva") && !value["base_mva"].is_null();
  return loss_of(value);
}

}  // namespace gridswarm::imports

namespace gridswarm {

Case case_from_json(std::string_view text, std::string_view origin) {
  try {
    imports::refuse_too_many_units(text);
    Case system = imports::read_case(text::JsonDocument(text).root());
    validate(system);
    return system;
  } catch (const InputError& error) {
    throw InputError(text::compose("{}: {}", origin, error.message()));
  } catch (const std::bad_alloc&) {
    throw MachineError(fmt::format("out of memory while reading {}", origin));
  }
}

}  // namespace gridswarm
