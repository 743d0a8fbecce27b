// Writes the keys that gridswarm-case/2 adds to a case file. Those that have their default are left out.
#include "host/export/case_fields.hpp"

namespace gridswarm::exports {
namespace {

template <class Entry>
Fields named(const Entry& entry) {
  Fields fields;
  fields.text("name", entry.name);
  return fields;
}

std::string reserve_text(const ReserveRequirement& reserve) {
  Fields fields;
  fields.number("share", reserve.share);
  fields.series("mw", reserve.mw);
  fields.number("minutes", reserve.minutes);
  return fields.line();
}

std::string forecast_text(const OutputForecast& forecast) {
  Fields outer;
  Fields fields;
  if (const auto* wind = std::get_if<WeibullForecast>(&forecast)) {
    fields.series("scale", wind->scale);
    fields.series("shape", wind->shape);
    fields.number("cut_in", wind->cut_in);
    fields.number("rated_speed", wind->rated_speed);
    fields.number("cut_out", wind->cut_out);
    outer.raw("weibull", fields.line());
  } else if (const auto* sun = std::get_if<LognormalForecast>(&forecast)) {
    fields.series("mu", sun->mu);
    fields.series("sigma", sun->sigma);
    fields.number("standard", sun->standard);
    fields.number("knee", sun->knee);
    outer.raw("lognormal", fields.line());
  } else {
    std::vector<std::string> lists;
    for (const auto& samples : std::get<SampleForecast>(forecast).samples) lists.push_back(bracketed(samples));
    outer.raw("samples", lists.size() == 1 ? lists[0] : bracketed(lists));
  }
  return outer.line();
}

std::string renewable_text(const RenewablePlant& plant) {
  Fields fields = named(plant);
  fields.series("p_max", plant.p_max);
  fields.number_unless(0, "cost", plant.cost);
  fields.number_unless(0, "reserve_cost", plant.reserve_cost);
  fields.number_unless(0, "penalty_cost", plant.penalty_cost);
  if (plant.forecast) fields.raw("forecast", forecast_text(*plant.forecast));
  fields.text("bus", plant.bus);
  return fields.line();
}

std::string store_text(const StorageUnit& store) {
  Fields fields = named(store);
  fields.number("p_max", store.p_max);
  fields.number("charge_max", store.charge_max);
  fields.number_unless(0, "energy_min", store.energy_min);
  fields.number("energy_max", store.energy_max);
  fields.number("energy_initial", store.energy_initial);
  fields.number("energy_final", store.energy_final);
  fields.number_unless(1, "charge_efficiency", store.charge_efficiency);
  fields.number_unless(1, "discharge_efficiency", store.discharge_efficiency);
  fields.number_unless(0, "cost", store.cost);
  fields.text("bus", store.bus);
  return fields.line();
}

std::string bus_text(const NetworkBus& bus) {
  Fields fields = named(bus);
  fields.number_unless(0, "load", bus.load);
  return fields.line();
}

template <class Link>
Fields link_fields(const Link& link) {
  Fields fields = named(link);
  fields.text("from", link.from);
  fields.text("to", link.to);
  fields.number("limit", link.limit);
  return fields;
}

std::string line_text(const TransmissionLine& line) {
  Fields fields = link_fields(line);
  fields.number("reactance", line.reactance);
  fields.number_unless(0, "shift", line.shift);
  return fields.line();
}

std::string tie_text(const TieLine& tie) {
  Fields fields = link_fields(tie);
  fields.number_unless(0, "cost", tie.cost);
  return fields.line();
}

std::string network_text(const Network& network) {
  Fields fields;
  fields.number_unless(Network().base_mva, "base_mva", network.base_mva);
  fields.list("buses", network.buses, bus_text, "    ");
  fields.list("lines", network.lines, line_text, "    ");
  fields.list("ties", network.ties, tie_text, "    ");
  return fields.lines("  ");
}

std::string chp_text(const ChpUnit& unit) {
  Fields fields = named(unit);
  for (const auto& [key, value] : {std::pair{"c0", unit.c0},
                                   {"c1", unit.c1},
                                   {"c2", unit.c2},
                                   {"h1", unit.h1},
                                   {"h2", unit.h2},
                                   {"ph", unit.ph}}) {
    fields.number(key, value);
  }
  std::vector<std::string> corners;
  corners.reserve(unit.region.size());
  for (const PowerAndHeat& corner : unit.region) corners.push_back(fmt::format("[{}, {}]", corner.power, corner.heat));
  fields.raw("region", bracketed(corners));
  fields.text("bus", unit.bus);
  return fields.line();
}

std::string heat_unit_text(const HeatUnit& unit) {
  Fields fields = named(unit);
  for (const auto& [key, value] :
       {std::pair{"h_min", unit.h_min}, {"h_max", unit.h_max}, {"c0", unit.c0}, {"h1", unit.h1}, {"h2", unit.h2}}) {
    fields.number(key, value);
  }
  return fields.line();
}

}  // namespace

std::string commitment_text(const Commitment& rules) {
  Fields fields;
  fields.number_unless(0, "min_up", rules.min_up);
  fields.number_unless(0, "min_down", rules.min_down);
  fields.number_unless(0, "hot_start", rules.hot_start);
  fields.number("cold_start", rules.cold_start);
  fields.number_unless(0, "cold_hours", rules.cold_hours);
  fields.number("initial_hours", rules.initial_hours);
  return fields.line();
}

void add_grid_fields(Fields& fields, const Case& system) {
  fields.list("reserves", system.reserves, reserve_text);
  fields.list("renewables", system.renewables, renewable_text);
  fields.list("storage", system.storage, store_text);
  if (system.network) fields.raw("network", network_text(*system.network));
  fields.series("heat_demand", system.heat_demand);
  fields.list("chp_units", system.chp_units, chp_text);
  fields.list("heat_units", system.heat_units, heat_unit_text);
}

}  // namespace gridswarm::exports
