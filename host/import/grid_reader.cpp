#include "host/import/grid_reader.hpp"

#include <fmt/format.h>

namespace gridswarm::imports {
namespace {

using text::JsonObject;

double number_or(const JsonObject& object, const std::string& key, double otherwise = 0) {
  return object.optional_number(key).value_or(otherwise);
}

std::vector<double> series_at(const JsonObject& object, const std::string& key) {
  return object.numbers(object.at(key), key);
}

/// The list under `key`, if there is one. Each entry is an object with the `known` keys, and is called a `kind`.
template <class Entry>
std::vector<Entry> entries_of(const JsonObject& owner, const std::string& key, std::string_view kind,
                              const std::vector<std::string>& known, Entry (*read)(const JsonObject&)) {
  std::vector<Entry> entries;
  if (!owner.has(key)) return entries;
  for (const text::Json& entry : owner.list(key)) {
    entries.push_back(read(JsonObject(entry, place_of(kind, entries.size(), entry), known)));
  }
  return entries;
}

ReserveRequirement read_reserve(const JsonObject& object) {
  return {object.optional_number("share"), object.has("mw") ? series_at(object, "mw") : std::vector<double>(),
          object.optional_number("minutes")};
}

OutputForecast read_forecast(const JsonObject& plant) {
  const JsonObject object(plant.at("forecast"), plant.inside("forecast"), {"weibull", "lognormal", "samples"});
  if (int{object.has("weibull")} + int{object.has("lognormal")} + int{object.has("samples")} != 1) {
    object.fail("give exactly one of weibull, lognormal and samples");
  }
  if (object.has("weibull")) {
    const JsonObject wind(object.at("weibull"), object.inside("weibull"),
                          {"scale", "shape", "cut_in", "rated_speed", "cut_out"});
    return WeibullForecast{series_at(wind, "scale"), series_at(wind, "shape"), wind.number("cut_in"),
                           wind.number("rated_speed"), wind.number("cut_out")};
  }
  if (object.has("lognormal")) {
    const JsonObject sun(object.at("lognormal"), object.inside("lognormal"), {"mu", "sigma", "standard", "knee"});
    return LognormalForecast{series_at(sun, "mu"), series_at(sun, "sigma"), sun.number("standard"), sun.number("knee")};
  }
  const text::Json& samples = object.list("samples");
  if (samples.empty() || !samples[0].is_array()) return SampleForecast{{series_at(object, "samples")}};
  SampleForecast forecast;
  for (const text::Json& list : samples) forecast.samples.push_back(object.numbers(list, "a list in samples"));
  return forecast;
}

RenewablePlant read_renewable(const JsonObject& object) {
  return {.name = object.text("name"),
          .p_max = series_at(object, "p_max"),
          .cost = number_or(object, "cost"),
          .forecast = object.has("forecast") ? std::optional(read_forecast(object)) : std::nullopt,
          .reserve_cost = number_or(object, "reserve_cost"),
          .penalty_cost = number_or(object, "penalty_cost"),
          .bus = object.text("bus")};
}

StorageUnit read_store(const JsonObject& object) {
  return {.name = object.text("name"),
          .p_max = object.number("p_max"),
          .charge_max = object.optional_number("charge_max"),
          .energy_min = number_or(object, "energy_min"),
          .energy_max = object.number("energy_max"),
          .energy_initial = object.number("energy_initial"),
          .energy_final = object.optional_number("energy_final"),
          .charge_efficiency = number_or(object, "charge_efficiency", 1),
          .discharge_efficiency = number_or(object, "discharge_efficiency", 1),
          .cost = number_or(object, "cost"),
          .bus = object.text("bus")};
}

NetworkBus read_bus(const JsonObject& object) { return {object.text("name"), number_or(object, "load")}; }

TransmissionLine read_line(const JsonObject& object) {
  return {object.text("name"),
          object.text("from"),
          object.text("to"),
          object.number("reactance"),
          object.optional_number("limit"),
          number_or(object, "shift")};
}

TieLine read_tie(const JsonObject& object) {
  return {object.text("name"), object.text("from"), object.text("to"), object.number("limit"),
          number_or(object, "cost")};
}

Network read_network(const text::Json& value) {
  const JsonObject object(value, "network", {"base_mva", "buses", "lines", "ties"});
  return {
      number_or(object, "base_mva", Network().base_mva),
      entries_of(object, "buses", "network: bus", {"name", "load"}, read_bus),
      entries_of(object, "lines", "network: line", {"name", "from", "to", "reactance", "limit", "shift"}, read_line),
      entries_of(object, "ties", "network: tie", {"name", "from", "to", "limit", "cost"}, read_tie)};
}

ChpUnit read_chp_unit(const JsonObject& object) {
  ChpUnit unit{object.text("name"), object.number("c0"), object.number("c1"), object.number("c2"),
               object.number("h1"), object.number("h2"), object.number("ph"), {},
               object.text("bus")};
  for (const text::Json& entry : object.list("region")) {
    const std::vector<double> corner = object.numbers(entry, "a corner in region");
    if (corner.size() != 2)
      object.fail(fmt::format("entry {} of region must be a pair [P, H]", unit.region.size() + 1));
    unit.region.push_back({corner[0], corner[1]});
  }
  return unit;
}

HeatUnit read_heat_unit(const JsonObject& object) {
  return {object.text("name"), object.number("h_min"), object.number("h_max"),
          object.number("c0"), object.number("h1"),    object.number("h2")};
}

std::vector<std::string> read_times(const JsonObject& object) {
  std::vector<std::string> times;
  for (const text::Json& label : object.list("times")) {
    if (!label.is_string() && !label.is_number())
      object.fail(fmt::format("entry {} of times must be text", times.size() + 1));
    times.push_back(label.is_string() ? label.get<std::string>() : text::to_text(label));
  }
  return times;
}

}  // namespace

std::string place_of(std::string_view kind, std::size_t index, const text::Json& value) {
  const bool named = value.is_object() && value.contains("name") && value["name"].is_string();
  return fmt::format("{} {}{}", kind, index + 1, named ? " (" + value["name"].get<std::string>() + ")" : "");
}

Commitment read_commitment(const JsonObject& unit) {
  const JsonObject object(unit.at("commitment"), unit.inside("commitment"),
                          {"min_up", "min_down", "hot_start", "cold_start", "cold_hours", "initial_hours"});
  return {number_or(object, "min_up"),     number_or(object, "min_down"),
          number_or(object, "hot_start"),  object.optional_number("cold_start"),
          number_or(object, "cold_hours"), object.optional_number("initial_hours")};
}

void read_grid_keys(const JsonObject& object, Case& system) {
  system.period_hours = number_or(object, "period_hours", 1);
  if (object.has("times")) system.times = read_times(object);
  system.reserves = entries_of(object, "reserves", "reserve", {"share", "mw", "minutes"}, read_reserve);
  system.renewables =
      entries_of(object, "renewables", "renewable",
                 {"name", "p_max", "cost", "forecast", "reserve_cost", "penalty_cost", "bus"}, read_renewable);
  system.storage = entries_of(object, "storage", "storage",
                              {"name", "p_max", "charge_max", "energy_min", "energy_max", "energy_initial",
                               "energy_final", "charge_efficiency", "discharge_efficiency", "cost", "bus"},
                              read_store);
  if (object.has("network")) system.network = read_network(object.at("network"));
  if (object.has("heat_demand")) system.heat_demand = series_at(object, "heat_demand");
  system.chp_units = entries_of(object, "chp_units", "CHP unit",
                                {"name", "c0", "c1", "c2", "h1", "h2", "ph", "region", "bus"}, read_chp_unit);
  system.heat_units =
      entries_of(object, "heat_units", "heat unit", {"name", "h_min", "h_max", "c0", "h1", "h2"}, read_heat_unit);
}

}  // namespace gridswarm::imports
