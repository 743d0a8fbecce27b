#include "host/cli/dispatch_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "gridswarm/dispatch.hpp"
#include "host/cli/terminal.hpp"

namespace gridswarm::cli {
namespace {

double value_in_period(const std::vector<double>& series, std::size_t period) {
  return series[series.size() == 1 ? 0 : period];
}

/// Never "-0.00".
std::string rounded(double value, int places) {
  return fmt::format("{:.{}f}", std::abs(value) < 0.5 * std::pow(10.0, -places) ? 0.0 : value, places);
}

/// "out" or "off" for a unit that does not run, and otherwise nothing.
std::string idle_state(const Case& system, std::size_t period, std::size_t index, double output) {
  constexpr double kZeroOutput = 1e-9;
  if (index >= system.units.size() || std::abs(output) > kZeroOutput) return "";
  const Unit& unit = system.units[index];
  if (!unit.p_available.empty() && value_in_period(unit.p_available, period) == 0) return "out";
  return unit.commitment ? "off" : "";
}

/// The bus and the limits of an output, in a case of one period.
struct OutputFacts {
  std::string bus;
  std::optional<double> low;
  std::optional<double> high;
};

OutputFacts facts_of(const Case& system, OutputSource source) {
  const std::size_t k = source.index;
  switch (source.kind) {
    case OutputKind::kUnit: {
      const Unit& unit = system.units[k];
      return {unit.bus, unit.p_min, unit.p_available.empty() ? unit.p_max : std::min(unit.p_max, unit.p_available[0])};
    }
    case OutputKind::kWindFarm:
      return {system.wind->farms[k].bus};
    case OutputKind::kRenewable:
      return {system.renewables[k].bus, 0, system.renewables[k].p_max[0]};
    case OutputKind::kStorage: {
      const StorageUnit& store = system.storage[k];
      return {store.bus, 0 - store.charge_max.value_or(store.p_max), store.p_max};
    }
    case OutputKind::kChpPower:
      return {system.chp_units[k].bus};
    case OutputKind::kChpHeat:
      return {};
    case OutputKind::kHeatUnit:
      return {"", system.heat_units[k].h_min, system.heat_units[k].h_max};
    default: {
      const TieLine& tie = system.network->ties[k];
      return {tie.from + " to " + tie.to, 0 - tie.limit, tie.limit};
    }
  }
}

void print_outputs(const Case& system, std::span<const double> dispatch, const DispatchDetails& details,
                   bool with_costs) {
  // Enough places that the printed outputs still balance to 1e-6 MW, or keep their limits to 1e-9 MW.
  const int places = with_costs && dispatch.size() <= 200 ? 8 : 10;
  const auto limit_text = [](std::optional<double> limit) { return limit ? fmt::to_string(*limit) : ""; };
  TerminalTable table(
      {"unit", ">output (MW)", "state", "bus", ">stored (MWh)", ">p_min", ">p_max", ">cost", ">emission"});
  for (std::size_t i = 0; i < dispatch.size(); ++i) {
    const OutputSource source = output_source(system, i);
    const OutputFacts facts = facts_of(system, source);
    const std::string state = idle_state(system, 0, i, dispatch[i]);
    std::vector<std::string> row = {
        output_name(system, i), fmt::format("{:.{}f}", dispatch[i], places), state, facts.bus,
        source.kind == OutputKind::kStorage ? rounded(details.stored[0][source.index], 4) : ""};
    if (with_costs) {
      const bool emits = i < system.units.size() && system.units[i].emission && state.empty();
      row.insert(row.end(),
                 {limit_text(facts.low), limit_text(facts.high),
                  source.kind == OutputKind::kChpHeat ? "" : rounded(details.costs[0][i], 4),
                  emits ? rounded(unit_emission(system.units[i], dispatch[i]) * system.period_hours, 6) : ""});
    }
    table.add(std::move(row));
  }
  table.print_in_blocks(1);
}

void print_marginal_price(const Case& system, const std::vector<double>& prices) {
  const auto [low, high] = std::ranges::minmax_element(prices);
  if (rounded(*low, 4) == rounded(*high, 4)) {
    print_line(
        fmt::format("\nThe marginal price is {} a MWh{}.", rounded(*low, 4), prices.size() > 1 ? " at every bus" : ""));
    return;
  }
  const std::vector<NetworkBus>& buses = system.network->buses;
  print_wrapped(fmt::format("\nThe marginal price of a MWh ranges from {} at bus {} to {} at bus {}.", rounded(*low, 4),
                            buses[low - prices.begin()].name, rounded(*high, 4), buses[high - prices.begin()].name));
}

struct ScheduleColumn {
  std::string heading;
  std::function<std::string(std::size_t)> cell;  ///< For a period.
};

void add_price_columns(std::vector<ScheduleColumn>& columns, PriceRows prices) {
  if (prices.empty()) return;
  const auto lowest = [prices](std::size_t t) { return rounded(std::ranges::min(prices[t]), 2); };
  const auto highest = [prices](std::size_t t) { return rounded(std::ranges::max(prices[t]), 2); };
  bool differ = false;
  for (std::size_t period = 0; period < prices.size(); ++period) differ = differ || lowest(period) != highest(period);
  columns.push_back({differ ? "lowest price" : "price", lowest});
  if (differ) columns.push_back({"highest price", highest});
}

void print_schedule(const Case& system, std::span<const double> dispatch, const DispatchDetails& details,
                    const DispatchView& view) {
  constexpr std::size_t kMostOutputs = 60;
  constexpr double kSmallDemand = 20;  // In a microgrid, a hundredth of a MW matters.
  const std::size_t width = outputs_per_period(system);
  const std::size_t outputs = std::min(width, kMostOutputs);
  const std::size_t periods = periods_to_print(system.demand.size());
  const int places = std::ranges::max(system.demand) < kSmallDemand ? 4 : 2;

  std::vector<ScheduleColumn> columns;
  std::vector<ScheduleColumn> stores;
  for (std::size_t i = 0; i < outputs; ++i) {
    columns.push_back({output_name(system, i), [&, i](std::size_t t) {
                         const std::string state = idle_state(system, t, i, dispatch[t * width + i]);
                         return state.empty() ? rounded(dispatch[t * width + i], places) : state;
                       }});
    const OutputSource source = output_source(system, i);
    if (source.kind != OutputKind::kStorage) continue;
    stores.push_back({output_name(system, i) + " (MWh)",
                      [&, source](std::size_t t) { return rounded(details.stored[t][source.index], places); }});
  }
  columns.insert(columns.end(), stores.begin(), stores.end());
  add_price_columns(columns, view.prices);

  std::vector<std::string> headings = {">period", "time"};
  for (const ScheduleColumn& column : columns) headings.push_back(">" + column.heading);
  TerminalTable table(headings);
  for (std::size_t period = 0; period < periods; ++period) {
    std::vector<std::string> row = {std::to_string(period + 1), system.times.empty() ? "" : system.times[period]};
    for (const ScheduleColumn& column : columns) row.push_back(column.cell(period));
    table.add(std::move(row));
  }
  table.print_in_blocks(2);

  std::vector<std::string> cuts;
  if (periods < system.demand.size()) cuts.push_back(fmt::format("{} of {} periods", periods, system.demand.size()));
  if (outputs < width) cuts.push_back(fmt::format("{} of {} outputs", outputs, width));
  print_wrapped(fmt::format("The outputs are in MW, and rounded; {} has all digits.", view.in_full));
  if (cuts.empty()) return;
  print_wrapped(fmt::format("Only the first {} are shown; {} has them all.", fmt::join(cuts, " and "), view.in_full));
}

/// The lines and ties that reach their limits, those that do so most often first.
void print_binding_lines(const Case& system, std::span<const double> dispatch, const DispatchDetails& details) {
  constexpr std::size_t kMostLines = 10;
  constexpr double kBindingShare = 1 - 1e-6;
  const Network& network = *system.network;
  const std::size_t periods = system.demand.size();
  const std::size_t width = outputs_per_period(system);
  std::vector<std::pair<std::size_t, std::vector<std::string>>> binding;
  const auto consider = [&](const std::string& name, const auto& link, double limit, const auto& flow) {
    std::size_t count = 0;
    for (std::size_t t = 0; t < periods; ++t) count += std::abs(flow(t)) >= kBindingShare * limit ? 1 : 0;
    if (count == 0) return;
    binding.push_back({count,
                       {name, link.from, link.to, fmt::to_string(limit), periods == 1 ? rounded(flow(0), 4) : "",
                        periods == 1 ? "" : fmt::format("{} of {}", count, periods)}});
  };
  for (std::size_t k = 0; k < network.lines.size(); ++k) {
    const TransmissionLine& line = network.lines[k];
    if (line.limit) consider(line_name(line), line, *line.limit, [&](std::size_t t) { return details.flows[t][k]; });
  }
  for (std::size_t k = 0; k < network.ties.size(); ++k) {
    const std::size_t i = width - network.ties.size() + k;
    consider(output_name(system, i), network.ties[k], network.ties[k].limit,
             [&](std::size_t t) { return dispatch[t * width + i]; });
  }
  print_line();
  if (binding.empty()) {
    print_line("No line is at its limit.");
    return;
  }
  std::ranges::stable_sort(binding, std::greater(), [](const auto& entry) { return entry.first; });
  TerminalTable table({"binding line", "from", "to", ">limit (MW)", ">flow (MW)", ">periods"});
  for (std::size_t k = 0; k < std::min(binding.size(), kMostLines); ++k) table.add(binding[k].second);
  table.print_in_blocks(1);
  if (binding.size() > kMostLines) print_line(fmt::format("and {} more", binding.size() - kMostLines));
}

}  // namespace

std::string line_name(const TransmissionLine& line) {
  return line.name.empty() ? line.from + "-" + line.to : line.name;
}

void print_dispatch(const Case& system, std::span<const double> dispatch, const DispatchView& view) {
  const DispatchDetails details = details_of(system, dispatch);
  if (system.demand.size() > 1) {
    print_schedule(system, dispatch, details, view);
  } else {
    print_outputs(system, dispatch, details, view.with_costs);
    if (!view.prices.empty()) print_marginal_price(system, view.prices[0]);
  }
  if (system.network) print_binding_lines(system, dispatch, details);
}

void print_totals(const Case& system, std::span<const double> dispatch, const Assessment& assessment) {
  const std::size_t periods = system.demand.size();
  const std::size_t width = outputs_per_period(system);
  double generation = 0;
  double discharged = 0;
  double charged = 0;
  double heat = 0;
  for (std::size_t i = 0; i < width; ++i) {
    const OutputKind kind = output_source(system, i).kind;
    for (std::size_t period = 0; period < periods; ++period) {
      const double energy = dispatch[period * width + i] * system.period_hours;
      if (kind == OutputKind::kStorage) {
        (energy > 0 ? discharged : charged) += std::abs(energy);
      } else if (kind != OutputKind::kTie) {
        (kind == OutputKind::kChpHeat || kind == OutputKind::kHeatUnit ? heat : generation) += energy;
      }
    }
  }
  const auto energy_of = [&](const std::vector<double>& series) {
    double sum = 0;
    for (std::size_t period = 0; period < periods; ++period) sum += value_in_period(series, period);
    return sum * system.period_hours;
  };

  TerminalTable table({"", ">", ""});
  const bool is_one_hour = periods == 1 && system.period_hours == 1;
  const auto add = [&](const char* label, double amount) {
    table.add({label, rounded(amount, 4), is_one_hour ? "MW" : "MWh"});
  };
  table.add({"cost", fmt::format("{:.4f}", assessment.cost)});
  if (system.reference)
    table.add({"reference", fmt::format("{:.4f}", system.reference->cost), system.reference->status});
  if (has_emission(system)) table.add({"emission", fmt::format("{:.6f}", assessment.emission)});
  add("generation", generation);
  if (!system.storage.empty()) {
    add("discharged", discharged);
    add("charged", charged);
  }
  add("demand", energy_of(system.demand));
  if (system.loss) add("loss", assessment.loss);
  if (!system.heat_demand.empty()) {
    const char* unit = is_one_hour ? "MWth" : "MWh";
    table.add({"heat", rounded(heat, 4), unit});
    table.add({"heat demand", rounded(energy_of(system.heat_demand), 4), unit});
  }
  table.add(
      {"imbalance", fmt::format("{:.3g}", assessment.imbalance), periods == 1 ? "MW" : "MW, in the worst period"});
  table.print();
}

}  // namespace gridswarm::cli
