#include <algorithm>
#include <set>

#include "host/case/case_part.hpp"
#include "host/case/outputs.hpp"
#include "host/heat/region.hpp"
#include "host/network/power_flow.hpp"

namespace gridswarm::cases {
namespace {

void validate_time(const Case& system) {
  constexpr double kShortestPeriod = 1e-4;
  constexpr double kLongestPeriod = 1e5;
  const CasePart whole;
  if (!(system.period_hours >= kShortestPeriod && system.period_hours <= kLongestPeriod)) {
    whole.fail(fmt::format("period_hours must be from {} to {}, got {}", kShortestPeriod, kLongestPeriod,
                           system.period_hours));
  }
  if (!system.times.empty() && system.times.size() != system.demand.size()) {
    whole.fail(
        fmt::format("times has {} labels, but demand has {} numbers", system.times.size(), system.demand.size()));
  }
}

void validate_reserve(const CasePart& part, const ReserveRequirement& reserve, std::size_t periods) {
  if (reserve.share.has_value() == !reserve.mw.empty()) part.fail("give either share or mw");
  if (reserve.share) part.not_negative("share", *reserve.share);
  if (!reserve.share) part.series("mw", reserve.mw, periods, &CasePart::amount);
  if (reserve.minutes) part.not_negative("minutes", *reserve.minutes);
}

void validate_forecast(const CasePart& part, const WeibullForecast& wind, std::size_t periods) {
  constexpr double kLeastShape = 0.05;
  part.series("scale", wind.scale, periods, &CasePart::positive);
  part.series("shape", wind.shape, periods, &CasePart::positive);
  if (std::ranges::min(wind.shape) < kLeastShape) part.fail(fmt::format("shape must be at least {}", kLeastShape));
  part.amount("cut_in", wind.cut_in);
  part.amount("cut_out", wind.cut_out);
  if (!(wind.cut_in < wind.rated_speed && wind.rated_speed <= wind.cut_out)) {
    part.fail(fmt::format("the speeds must rise from cut_in ({}) to rated_speed ({}) to cut_out ({})", wind.cut_in,
                          wind.rated_speed, wind.cut_out));
  }
}

void validate_forecast(const CasePart& part, const LognormalForecast& sun, std::size_t periods) {
  constexpr double kLargestMu = 30;
  constexpr double kLargestSigma = 5;
  part.series("mu", sun.mu, periods, &CasePart::coefficient);
  part.series("sigma", sun.sigma, periods, &CasePart::not_negative);
  for (const double mu : sun.mu) part.within("mu, the mean of the logarithm,", mu, kLargestMu);
  for (const double sigma : sun.sigma) part.within("sigma, the deviation of the logarithm,", sigma, kLargestSigma);
  part.positive("standard", sun.standard);
  part.amount("knee", sun.knee);
}

void validate_forecast(const CasePart& part, const SampleForecast& forecast, std::size_t periods) {
  if (forecast.samples.size() != 1 && forecast.samples.size() != periods) {
    part.fail(fmt::format("samples has {} lists, but demand has {} numbers", forecast.samples.size(), periods));
  }
  for (const std::vector<double>& samples : forecast.samples) {
    if (samples.empty()) part.fail("a list of samples is empty; give at least one");
    for (const double sample : samples) part.amount("a number in samples", sample);
  }
}

void validate_renewable(const CasePart& part, const RenewablePlant& plant, std::size_t periods) {
  part.series("p_max", plant.p_max, periods, &CasePart::amount);
  part.coefficient("cost", plant.cost);
  part.not_negative("reserve_cost", plant.reserve_cost);
  part.not_negative("penalty_cost", plant.penalty_cost);
  if (plant.forecast) {
    std::visit([&](const auto& forecast) { validate_forecast({part.name + ": forecast"}, forecast, periods); },
               *plant.forecast);
  } else if (plant.reserve_cost + plant.penalty_cost > 0) {
    part.fail("reserve_cost and penalty_cost price the errors of a forecast; give one, or leave them out");
  }
}

void validate_store(const CasePart& part, const StorageUnit& store) {
  part.amount("p_max", store.p_max);
  part.amount("charge_max", store.charge_max.value_or(0));
  part.amount("energy_min", store.energy_min);
  part.amount("energy_max", store.energy_max);
  part.amount("energy_initial", store.energy_initial);
  part.amount("energy_final", store.energy_final.value_or(0));
  part.coefficient("cost", store.cost);
  for (const auto& [key, energy] : {std::pair{"energy_min", store.energy_min},
                                    {"energy_initial", store.energy_initial},
                                    {"energy_final", store.energy_final.value_or(0)}}) {
    if (energy > store.energy_max)
      part.fail(fmt::format("{} ({}) is above energy_max ({})", key, energy, store.energy_max));
  }
  for (const auto& [key, efficiency] : {std::pair{"charge_efficiency", store.charge_efficiency},
                                        {"discharge_efficiency", store.discharge_efficiency}}) {
    constexpr double kLeastEfficiency = 1e-3;
    if (efficiency >= kLeastEfficiency && efficiency <= 1) continue;
    part.fail(fmt::format("{} is a share from {} to 1, such as 0.9; got {}", key, kLeastEfficiency, efficiency));
  }
}

void validate_heat(const Case& system) {
  const CasePart whole;
  const bool has_sources = !system.chp_units.empty() || !system.heat_units.empty();
  if (has_sources && system.heat_demand.empty()) whole.fail("chp_units and heat_units need a heat_demand");
  if (!has_sources && !system.heat_demand.empty())
    whole.fail("heat_demand is given, but there are no chp_units or heat_units");
  if (has_sources) whole.series("heat_demand", system.heat_demand, system.demand.size(), &CasePart::power);
  for (std::size_t k = 0; k < system.chp_units.size(); ++k) {
    const ChpUnit& unit = system.chp_units[k];
    const CasePart part = CasePart::entry("CHP unit", k, unit.name);
    for (const double value : {unit.c0, unit.c1, unit.c2, unit.h1, unit.h2, unit.ph})
      part.coefficient("a coefficient", value);
    part.count("corners of region", unit.region.size(), limits::kRegionCorners);
    for (const PowerAndHeat& corner : unit.region) {
      for (const double value : {corner.power, corner.heat}) part.power("a number in region", value);
    }
    if (const std::optional<std::string> fault = heat::fault_of(unit.region)) part.fail("region: " + *fault);
  }
  for (std::size_t k = 0; k < system.heat_units.size(); ++k) {
    const HeatUnit& unit = system.heat_units[k];
    const CasePart part = CasePart::entry("heat unit", k, unit.name);
    for (const double value : {unit.c0, unit.h1, unit.h2}) part.coefficient("a coefficient", value);
    part.power("h_min", unit.h_min);
    part.power("h_max", unit.h_max);
    if (unit.h_min > unit.h_max) part.fail(fmt::format("h_min ({}) is above h_max ({})", unit.h_min, unit.h_max));
  }
}

using BusNames = std::set<std::string_view>;

BusNames validate_buses(const Network& network) {
  const CasePart part{"network"};
  part.count("buses", network.buses.size(), limits::kBuses);
  BusNames names;
  double total = 0;
  for (std::size_t k = 0; k < network.buses.size(); ++k) {
    const NetworkBus& bus = network.buses[k];
    const CasePart inner = CasePart::entry("network: bus", k, bus.name);
    if (bus.name.empty()) inner.fail("it needs a name");
    if (!names.insert(bus.name).second) inner.fail("an earlier bus has the same name");
    inner.power("load", bus.load);
    total += bus.load;
  }
  if (!(total > limits::kBalanceTolerance)) {
    part.fail(fmt::format(
        "the loads of the buses add up to {}, but they share out the demand, so their sum must be above 0", total));
  }
  return names;
}

void require_bus(const CasePart& part, const char* key, const std::string& name, const BusNames& buses) {
  if (name.empty()) part.fail(fmt::format("the case has a network, so the key '{}' must name one of its buses", key));
  if (!buses.contains(name)) part.fail(fmt::format("{} is '{}', but the network has no bus of that name", key, name));
}

template <class Link>
CasePart validate_ends(const char* kind, std::size_t index, const Link& link, const BusNames& buses) {
  CasePart part = CasePart::entry(kind, index, link.name);
  require_bus(part, "from", link.from, buses);
  require_bus(part, "to", link.to, buses);
  if (link.from == link.to) part.fail(fmt::format("from and to are both '{}'; they must be different buses", link.to));
  return part;
}

void validate_links(const Network& network, const BusNames& buses) {
  constexpr double kLeastReactance = 1e-9;
  CasePart{"network"}.count("lines", network.lines.size(), limits::kLines);
  for (std::size_t k = 0; k < network.lines.size(); ++k) {
    const TransmissionLine& line = network.lines[k];
    const CasePart part = validate_ends("network: line", k, line, buses);
    part.power("reactance", line.reactance);
    if (std::abs(line.reactance) < kLeastReactance)
      part.fail("reactance must not be 0; join the two buses into one, or use a tie");
    part.amount("limit", line.limit.value_or(0));
    part.within("shift", line.shift, 360);
  }
  for (std::size_t k = 0; k < network.ties.size(); ++k) {
    const CasePart part = validate_ends("network: tie", k, network.ties[k], buses);
    part.amount("limit", network.ties[k].limit);
    part.not_negative("cost", network.ties[k].cost);
  }
}

void validate_network(const Case& system) {
  BusNames buses;
  if (system.network) {
    if (system.loss)
      CasePart().fail("a case cannot have both network and loss, since the DC power flow has no losses; remove one");
    CasePart{"network"}.power("base_mva", system.network->base_mva);
    CasePart{"network"}.positive("base_mva", system.network->base_mva);
    buses = validate_buses(*system.network);
    validate_links(*system.network, buses);
    const auto is_negative = [](const TransmissionLine& line) { return line.reactance < 0; };
    if (std::ranges::any_of(system.network->lines, is_negative)) const network::PowerFlow solvable(*system.network);
  }
  const OutputLayout layout(system);
  for (std::size_t output = 0; output < layout.power_outputs(); ++output) {
    const std::string& bus = bus_of(system, layout.source(output));
    if (system.network ? buses.contains(bus) : bus.empty()) continue;
    const CasePart part{output_name(system, output)};
    if (!system.network) part.fail("bus is given, but the case has no network; add one, or leave bus out");
    require_bus(part, "bus", bus, buses);
  }
}

}  // namespace

void validate_grid(const Case& system) {
  const std::size_t periods = system.demand.size();
  validate_time(system);
  CasePart().count("reserves", system.reserves.size(), limits::kReserves);
  for (std::size_t k = 0; k < system.reserves.size(); ++k) {
    validate_reserve(CasePart::entry("reserve", k, ""), system.reserves[k], periods);
  }
  for (std::size_t k = 0; k < system.renewables.size(); ++k) {
    validate_renewable(CasePart::entry("renewable", k, system.renewables[k].name), system.renewables[k], periods);
  }
  for (std::size_t k = 0; k < system.storage.size(); ++k) {
    validate_store(CasePart::entry("storage", k, system.storage[k].name), system.storage[k]);
  }
  validate_heat(system);
  validate_network(system);
}

}  // namespace gridswarm::cases
