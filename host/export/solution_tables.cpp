#include "host/export/solution_tables.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <memory>

#include "gridswarm/dispatch.hpp"
#include "gridswarm/error.hpp"
#include "host/case/outputs.hpp"

namespace gridswarm::exports {
namespace {

/// What one row may say. A sheet shows some of these.
struct SheetRecord {
  SheetCell period, index, name, output, time, kind, bus, to_bus, cost, price, stored, flow, limit;
};

struct SheetColumn {
  const char* heading;
  SheetCell SheetRecord::* cell;
  bool applies = true;
};

SheetCell finite_cell(double value) { return std::isfinite(value) ? SheetCell(value) : SheetCell(); }

/// Numbers the records of a period: first the outputs, then the buses if they have prices, and then the lines.
class DispatchRecords {
 public:
  DispatchRecords(const Case& system, std::span<const double> solution, BusPrices prices)
      : system_(system), layout_(system), solution_(solution), prices_(prices), details_(details_of(system, solution)) {
    require_prices_fit(system, prices);
    if (!system.network) return;
    for (const NetworkBus& bus : system.network->buses) bus_places_.emplace(bus.name, bus_places_.size());
  }

  [[nodiscard]] const Case& system() const { return system_; }
  [[nodiscard]] std::size_t outputs() const { return layout_.width(); }
  [[nodiscard]] std::size_t buses() const { return prices_.empty() ? 0 : prices_[0].size(); }
  [[nodiscard]] std::size_t lines() const { return system_.network ? system_.network->lines.size() : 0; }

  [[nodiscard]] SheetRecord at(std::size_t period, std::size_t place) const {
    SheetRecord record = place < outputs()             ? of_output(period, place)
                         : place < outputs() + buses() ? of_bus(period, place - outputs())
                                                       : of_line(period, place - outputs() - buses());
    record.period = static_cast<double>(period + 1);
    if (!system_.times.empty()) record.time = system_.times[period];
    return record;
  }

  [[nodiscard]] std::vector<SheetColumn> schedule_columns() const {
    const bool has_network = system_.network.has_value();
    return {{"period", &SheetRecord::period},
            {"index", &SheetRecord::index},
            {"name", &SheetRecord::name},
            {"output_mw", &SheetRecord::output},
            {"time", &SheetRecord::time, !system_.times.empty()},
            {"kind", &SheetRecord::kind, has_network || layout_.place(OutputKind::kRenewable) < outputs()},
            {"bus", &SheetRecord::bus, has_network},
            {"to_bus", &SheetRecord::to_bus, has_network},
            {"cost", &SheetRecord::cost},
            {"price", &SheetRecord::price, !prices_.empty()},
            {"stored_mwh", &SheetRecord::stored, !system_.storage.empty()}};
  }

 private:
  [[nodiscard]] SheetRecord of_output(std::size_t period, std::size_t output) const {
    constexpr std::array kKinds = {"unit", "wind", "renewable", "storage", "chp power", "chp heat", "heat", "tie"};
    const OutputSource source = layout_.source(output);
    SheetRecord record{.index = static_cast<double>(output + 1),
                       .name = output_name(system_, output),
                       .output = solution_[period * outputs() + output],
                       .kind = kKinds.at(static_cast<std::size_t>(source.kind)),
                       .cost = finite_cell(details_.costs[period][output])};
    if (output < layout_.power_outputs()) {
      const std::string& bus = cases::bus_of(system_, source);
      record.bus = bus;
      if (!prices_.empty()) record.price = finite_cell(prices_[period][system_.network ? bus_places_.at(bus) : 0]);
    }
    if (source.kind == OutputKind::kStorage) record.stored = finite_cell(details_.stored[period][source.index]);
    if (source.kind == OutputKind::kTie) {
      record.bus = system_.network->ties[source.index].from;
      record.to_bus = system_.network->ties[source.index].to;
    }
    return record;
  }

  [[nodiscard]] SheetRecord of_bus(std::size_t period, std::size_t bus) const {
    const std::string name = system_.network ? system_.network->buses[bus].name : "";
    return {.name = name, .kind = "bus", .bus = name, .price = finite_cell(prices_[period][bus])};
  }

  [[nodiscard]] SheetRecord of_line(std::size_t period, std::size_t place) const {
    const TransmissionLine& line = system_.network->lines[place];
    return {.name = line_label(line),
            .kind = "line",
            .bus = line.from,
            .to_bus = line.to,
            .flow = finite_cell(details_.flows[period][place]),
            .limit = line.limit ? SheetCell(*line.limit) : SheetCell()};
  }

  const Case& system_;
  cases::OutputLayout layout_;
  std::span<const double> solution_;
  BusPrices prices_;
  DispatchDetails details_;
  std::map<std::string, std::size_t> bus_places_;
};

/// Of each period, the `count` records from `first` on.
SolutionSheet sheet_of(std::string name, const std::shared_ptr<const DispatchRecords>& records, std::size_t first,
                       std::size_t count, std::vector<SheetColumn> columns) {
  std::erase_if(columns, [](const SheetColumn& column) { return !column.applies; });
  SolutionSheet sheet{.name = std::move(name), .rows = count * records->system().demand.size()};
  for (const SheetColumn& column : columns) sheet.headings.emplace_back(column.heading);
  sheet.row = [=](std::size_t k) {
    SheetRecord record = records->at(k / count, first + k % count);
    SheetRow row;
    row.reserve(columns.size());
    for (const SheetColumn& column : columns) row.push_back(std::move(record.*column.cell));
    return row;
  };
  return sheet;
}

SolutionSheet point_sheet(std::span<const double> point) {
  return {"Solution", {"index", "value"}, point.size(), [point](std::size_t j) {
            return SheetRow{static_cast<double>(j + 1), point[j]};
          }};
}

}  // namespace

void require_prices_fit(const Case& system, BusPrices prices) {
  const std::size_t buses = system.network ? system.network->buses.size() : 1;
  const auto fits = [buses](const std::vector<double>& row) { return row.size() == buses; };
  if (prices.empty() || (prices.size() == system.demand.size() && std::ranges::all_of(prices, fits))) return;
  throw InputError("the prices need a row for each period, with a price for each bus; are they from another case?");
}

std::string line_label(const TransmissionLine& line) {
  return line.name.empty() ? line.from + "-" + line.to : line.name;
}

SolutionSheet single_sheet(const Problem& problem, std::span<const double> solution, BusPrices prices) {
  const Case* system = std::get_if<Case>(&problem);
  if (system == nullptr) return point_sheet(solution);
  const auto records = std::make_shared<const DispatchRecords>(*system, solution, prices);
  std::vector<SheetColumn> columns = records->schedule_columns();
  columns.push_back({"flow_mw", &SheetRecord::flow, records->lines() > 0});
  columns.push_back({"limit_mw", &SheetRecord::limit, records->lines() > 0});
  const std::size_t count = records->outputs() + (system->network ? records->buses() + records->lines() : 0);
  return sheet_of("Schedule", records, 0, count, std::move(columns));
}

std::vector<SolutionSheet> separate_sheets(const Problem& problem, std::span<const double> solution, BusPrices prices) {
  const Case* system = std::get_if<Case>(&problem);
  if (system == nullptr) return {point_sheet(solution)};
  const auto records = std::make_shared<const DispatchRecords>(*system, solution, prices);
  const SheetColumn period{"period", &SheetRecord::period};
  const SheetColumn time{"time", &SheetRecord::time, !system->times.empty()};
  std::vector<SolutionSheet> sheets = {
      sheet_of("Schedule", records, 0, records->outputs(), records->schedule_columns()),
      sheet_of("Prices", records, records->outputs(), records->buses(),
               {period, time, {"bus", &SheetRecord::bus, system->network.has_value()}, {"price", &SheetRecord::price}}),
      sheet_of("Flows", records, records->outputs() + records->buses(), records->lines(),
               {period,
                time,
                {"name", &SheetRecord::name},
                {"bus", &SheetRecord::bus},
                {"to_bus", &SheetRecord::to_bus},
                {"flow_mw", &SheetRecord::flow},
                {"limit_mw", &SheetRecord::limit}})};
  std::erase_if(sheets, [](const SolutionSheet& sheet) { return sheet.rows == 0; });
  return sheets;
}

}  // namespace gridswarm::exports
