#include "host/cli/grid_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/dispatch.hpp"
#include "host/cli/dispatch_text.hpp"
#include "host/cli/terminal.hpp"

namespace gridswarm::cli {
namespace {

constexpr std::size_t kMostNetworkRows = 50;

std::string figure_text(std::optional<double> value) { return value ? fmt::to_string(*value) : ""; }

/// Prints the parts in turn. A series that changes is kept for the table of periods, which comes last.
class GridPrinter {
 public:
  explicit GridPrinter(const Case& system) : system_(system) {}

  void print() {
    if (!system_.heat_demand.empty()) {
      print_line("\nHeat demand in MWth: " + series("heat demand", system_.heat_demand));
    }
    print_availability();
    print_commitment();
    if (system_.wind) print_wind();
    print_renewables();
    print_storage();
    print_chp_units();
    print_heat_units();
    print_reserves();
    if (system_.network) print_network(*system_.network);
    print_periods();
  }

 private:
  /// The cell that stands for a series.
  std::string series(std::string heading, const std::vector<double>& values) {
    if (values.size() < 2) return values.empty() ? "" : fmt::to_string(values[0]);
    changing_.emplace_back(std::move(heading), &values);
    return "by period";
  }

  /// Of the item at `index` in the list of that kind.
  [[nodiscard]] std::string name(OutputKind kind, std::size_t index) const {
    std::size_t first = 0;
    while (output_source(system_, first).kind != kind) ++first;
    return output_name(system_, first + index);
  }

  static void print_part(std::string_view title, const TerminalTable& table) {
    if (table.empty()) return;
    print_wrapped(fmt::format("\n{}", title));
    table.print_in_blocks(1);
  }

  void print_availability() {
    TerminalTable table({"unit", ">p_available"});
    for (std::size_t i = 0; i < system_.units.size(); ++i) {
      if (system_.units[i].p_available.empty()) continue;
      const std::string unit = output_name(system_, i);
      table.add({unit, series(unit + " available", system_.units[i].p_available)});
    }
    print_part("Availability in MW; at 0 the unit is out", table);
  }

  void print_commitment() const {
    TerminalTable table({"unit", ">min up", ">min down", ">hot start", ">cold start", ">cold hours", "at first"});
    for (std::size_t i = 0; i < system_.units.size(); ++i) {
      const std::optional<Commitment>& rules = system_.units[i].commitment;
      if (!rules) continue;
      const std::optional<double> hours = rules->initial_hours;
      table.add({output_name(system_, i), figure_text(rules->min_up), figure_text(rules->min_down),
                 figure_text(rules->hot_start), figure_text(rules->cold_start.value_or(rules->hot_start)),
                 figure_text(rules->cold_hours),
                 hours ? fmt::format("{} for {}", *hours > 0 ? "on" : "off", std::abs(*hours)) : "on"});
    }
    print_part("These units may be off; the times are in hours", table);
  }

  void print_wind() {
    TerminalTable table({"farm", "bus", ">cost", ">p_max"});
    for (std::size_t k = 0; k < system_.wind->farms.size(); ++k) {
      const WindFarm& farm = system_.wind->farms[k];
      const std::string label = name(OutputKind::kWindFarm, k);
      table.add({label, farm.bus, figure_text(farm.cost), series(label + " p_max", farm.p_max)});
    }
    print_part(fmt::format("Wind may supply up to {:g}% of the demand", 100 * system_.wind->penetration), table);
  }

  std::string forecast_text(const std::string& plant, const OutputForecast& forecast) {
    if (const auto* wind = std::get_if<WeibullForecast>(&forecast)) {
      const std::string scale = series(plant + " scale", wind->scale);
      const std::string shape = series(plant + " shape", wind->shape);
      return fmt::format("Weibull, with scale {}, shape {}, cut_in {}, rated_speed {} and cut_out {}", scale, shape,
                         wind->cut_in, wind->rated_speed, wind->cut_out);
    }
    if (const auto* sun = std::get_if<LognormalForecast>(&forecast)) {
      const std::string mu = series(plant + " mu", sun->mu);
      const std::string sigma = series(plant + " sigma", sun->sigma);
      return fmt::format("lognormal, with mu {}, sigma {}, standard {} and knee {}", mu, sigma, sun->standard,
                         sun->knee);
    }
    const std::vector<std::vector<double>>& samples = std::get<SampleForecast>(forecast).samples;
    if (samples.size() > 1) return "samples for each period; --json prints them";
    const auto [low, high] = std::ranges::minmax(samples[0]);
    return fmt::format("{} samples from {} to {} MW", samples[0].size(), low, high);
  }

  void print_renewables() {
    TerminalTable table({"plant", "bus", ">p_max", ">cost", ">reserve cost", ">penalty cost"});
    std::vector<std::string> forecasts;
    for (std::size_t k = 0; k < system_.renewables.size(); ++k) {
      const RenewablePlant& plant = system_.renewables[k];
      const std::string label = name(OutputKind::kRenewable, k);
      table.add({label, plant.bus, series(label + " p_max", plant.p_max), figure_text(plant.cost),
                 plant.forecast ? figure_text(plant.reserve_cost) : "",
                 plant.forecast ? figure_text(plant.penalty_cost) : ""});
      if (plant.forecast) forecasts.push_back("Forecast of " + label + ": " + forecast_text(label, *plant.forecast));
    }
    print_part("Renewables", table);
    for (const std::string& forecast : forecasts) print_wrapped(forecast);
  }

  void print_storage() const {
    TerminalTable table({"store", "bus", ">p_max", ">charge_max", ">energy_min", ">energy_max", ">initial", ">final",
                         ">efficiency in", ">efficiency out", ">cost"});
    for (std::size_t k = 0; k < system_.storage.size(); ++k) {
      const StorageUnit& store = system_.storage[k];
      table.add({name(OutputKind::kStorage, k), store.bus, figure_text(store.p_max),
                 figure_text(store.charge_max.value_or(store.p_max)), figure_text(store.energy_min),
                 figure_text(store.energy_max), figure_text(store.energy_initial),
                 figure_text(store.energy_final.value_or(store.energy_initial)), figure_text(store.charge_efficiency),
                 figure_text(store.discharge_efficiency), figure_text(store.cost)});
    }
    print_part("Storage, in MW and MWh", table);
  }

  void print_chp_units() const {
    TerminalTable table({"unit", "bus", ">c0", ">c1", ">c2", ">h1", ">h2", ">ph"});
    std::vector<std::string> regions;
    for (std::size_t k = 0; k < system_.chp_units.size(); ++k) {
      const ChpUnit& unit = system_.chp_units[k];
      const std::string label = name(OutputKind::kChpPower, k);
      table.add({label, unit.bus, figure_text(unit.c0), figure_text(unit.c1), figure_text(unit.c2),
                 figure_text(unit.h1), figure_text(unit.h2), figure_text(unit.ph)});
      std::string& region = regions.emplace_back("Region (P, H) of " + label + ":");
      for (const PowerAndHeat corner : unit.region) region += fmt::format(" ({}, {})", corner.power, corner.heat);
    }
    print_part("A CHP unit costs c0 + c1 P + c2 P^2 + h1 H + h2 H^2 + ph P H", table);
    for (const std::string& region : regions) print_wrapped(region);
  }

  void print_heat_units() const {
    TerminalTable table({"unit", ">h_min", ">h_max", ">c0", ">h1", ">h2"});
    for (std::size_t k = 0; k < system_.heat_units.size(); ++k) {
      const HeatUnit& unit = system_.heat_units[k];
      table.add({name(OutputKind::kHeatUnit, k), figure_text(unit.h_min), figure_text(unit.h_max), figure_text(unit.c0),
                 figure_text(unit.h1), figure_text(unit.h2)});
    }
    print_part("A heat unit costs c0 + h1 H + h2 H^2", table);
  }

  void print_reserves() {
    TerminalTable table({">reserve", ">share of the demand", ">MW", ">within minutes"});
    for (std::size_t k = 0; k < system_.reserves.size(); ++k) {
      const ReserveRequirement& reserve = system_.reserves[k];
      table.add({std::to_string(k + 1), reserve.share ? fmt::format("{:g}%", 100 * *reserve.share) : "",
                 series(fmt::format("reserve {}", k + 1), reserve.mw), figure_text(reserve.minutes)});
    }
    print_part("Spinning reserve", table);
  }

  template <class Item, class Cells>
  static void print_first(std::string title, TerminalTable table, const std::vector<Item>& items, const Cells& cells) {
    for (std::size_t k = 0; k < std::min(items.size(), kMostNetworkRows); ++k) table.add(cells(items[k], k));
    if (items.size() > kMostNetworkRows) {
      title += fmt::format(". These are the first {} of {}; --json prints them all", kMostNetworkRows, items.size());
    }
    print_part(title, table);
  }

  void print_network(const Network& network) const {
    using Cells = std::vector<std::string>;
    print_first("Buses, whose loads are scaled to the demand of each period", TerminalTable({"bus", ">load (MW)"}),
                network.buses,
                [](const NetworkBus& bus, std::size_t) { return Cells{bus.name, figure_text(bus.load)}; });
    print_first(fmt::format("Lines, with reactances on a base of {} MVA", network.base_mva),
                TerminalTable({"line", "from", "to", ">reactance", ">limit (MW)", ">shift (degrees)"}), network.lines,
                [](const TransmissionLine& line, std::size_t) {
                  return Cells{line_name(line),
                               line.from,
                               line.to,
                               figure_text(line.reactance),
                               figure_text(line.limit),
                               line.shift == 0 ? "" : figure_text(line.shift)};
                });
    print_first("Ties, whose flows are chosen freely", TerminalTable({"tie", "from", "to", ">limit (MW)", ">cost"}),
                network.ties, [this](const TieLine& tie, std::size_t k) {
                  return Cells{name(OutputKind::kTie, k), tie.from, tie.to, figure_text(tie.limit),
                               figure_text(tie.cost)};
                });
  }

  void print_periods() const {
    if (changing_.empty() && system_.times.empty()) return;
    std::vector<std::string> headings = {">period", "time", ">demand"};
    for (const auto& [heading, values] : changing_) headings.push_back(">" + heading);
    TerminalTable table(headings);
    const std::size_t shown = periods_to_print(system_.demand.size());
    for (std::size_t t = 0; t < shown; ++t) {
      std::vector<std::string> row = {std::to_string(t + 1), system_.times.empty() ? "" : system_.times[t],
                                      figure_text(system_.demand[t])};
      for (const auto& [heading, values] : changing_) row.push_back(figure_text((*values)[t]));
      table.add(std::move(row));
    }
    print_line();
    table.print_in_blocks(2);
    if (shown == system_.demand.size()) return;
    print_wrapped(
        fmt::format("These are the first {} of {} periods; --json prints them all", shown, system_.demand.size()));
  }

  const Case& system_;
  std::vector<std::pair<std::string, const std::vector<double>*>> changing_;
};

}  // namespace

void print_grid(const Case& system) { GridPrinter(system).print(); }

}  // namespace gridswarm::cli
