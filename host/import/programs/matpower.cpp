#include "host/import/programs/matpower.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/import/case_changes.hpp"
#include "host/import/programs/matpower_lines.hpp"
#include "host/limits/limits.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

// Columns, from 0.
enum BusColumn { kBusNumber = 0, kBusType = 1, kBusDemand = 2, kShunt = 4 };
enum GeneratorColumn { kAtBus = 0, kGeneratorStatus = 7, kGeneratorMax = 8, kGeneratorMin = 9 };
enum RampColumn { kRampAgc = 16, kRamp10 = 17, kRamp30 = 18 };
enum CostColumn { kModel = 0, kStartUp = 1, kShutDown = 2, kCount = 3, kParameters = 4 };
constexpr double kIsolated = 4;

CostCurve polynomial(const MatpowerMatrix& costs, std::size_t row, std::size_t count) {
  const auto term = [&](std::size_t power) {
    return power < count ? costs.at(row, kParameters + count - 1 - power) : 0;
  };
  for (std::size_t power = 4; power < count; ++power) {
    if (term(power) != 0) costs.fail(row, fmt::format("the cost has degree {}, but 3 is the highest supported", power));
  }
  return {term(0), term(1), term(2), term(3)};
}

std::vector<CostPoint> cost_points(const MatpowerMatrix& costs, std::size_t row, std::size_t count) {
  std::vector<CostPoint> points(count);
  for (std::size_t k = 0; k < count; ++k)
    points[k] = {costs.at(row, kParameters + 2 * k), costs.at(row, kParameters + 2 * k + 1)};
  return points;
}

void set_cost(const MatpowerMatrix& costs, std::size_t row, Unit& unit) {
  const double model = costs.at(row, kModel);
  const double count = costs.at(row, kCount);
  if (model != 1 && model != 2) costs.fail(row, fmt::format("the model is {}, but must be 1 or 2", model));
  if (count < 0 || count != std::floor(count))
    costs.fail(row, fmt::format("the count {} is not a whole number", count));
  const double needed = double{kParameters} + count * (model == 1 ? 2 : 1);
  if (needed > static_cast<double>(costs.columns())) {
    costs.fail(row, fmt::format("a count of {} needs {} columns, but there are {}", count, needed, costs.columns()));
  }
  if (model == 2) {
    unit.cost = polynomial(costs, row, static_cast<std::size_t>(count));
    return;
  }
  const std::vector<CostPoint> points = cost_points(costs, row, static_cast<std::size_t>(count));
  try {
    set_piecewise_cost(unit, points);
  } catch (const InputError& error) {
    costs.fail(row, error.what());
  }
}

/// Pd over the connected buses, and their shunts Gs.
struct BusTotals {
  long double load = 0;
  long double shunts = 0;
};

class MatpowerReader {
 public:
  MatpowerReader(const scripts::Script& script, const ProblemOptions& options, const text::Notify& notify)
      : script_(script), options_(options), notify_(notify) {}

  Case read(const ExpectedSupply& supply) {
    if (costs_.rows() != generators_.rows() && costs_.rows() != 2 * generators_.rows()) {
      costs_.fail(0, fmt::format("there are {} rows of costs for {} generators", costs_.rows(), generators_.rows()));
    }
    system_.description = options_.network.empty() ? kCopperPlate : "A MATPOWER case with its DC network.";
    if (!options_.network.empty()) system_.network = Network{MatpowerMatrix(script_, "baseMVA", 1).at(0, 0)};
    const BusTotals totals = read_buses();
    system_.demand = {static_cast<double>(totals.load + (system_.network ? totals.shunts : 0))};
    const std::vector<std::size_t> rows = read_generators();
    bound_infinite_limits(system_.units, supply.at_most(system_.demand[0]), notify_);
    for (std::size_t k = 0; k < rows.size(); ++k) set_cost(costs_, rows[k], system_.units[k]);
    if (options_.commitment) read_starts(rows);
    if (system_.network) system_.network->lines = matpower_lines(script_, connected_, unread_);
    report_reading(static_cast<double>(totals.shunts));
    report_unread();
    return std::move(system_);
  }

 private:
  BusTotals read_buses() {
    BusTotals totals;
    for (std::size_t row = 0; row < buses_.rows(); ++row) {
      const double number = buses_.at(row, kBusNumber);
      const bool live = buses_.at(row, kBusType) != kIsolated;
      if (!connected_.emplace(number, live).second) buses_.fail(row, "this bus number is given twice");
      if (!live) continue;
      const double load = buses_.at(row, kBusDemand), shunt = buses_.columns() > kShunt ? buses_.at(row, kShunt) : 0;
      totals.load += load;
      totals.shunts += shunt;
      if (system_.network) system_.network->buses.push_back({bus_name(number), load + shunt});
    }
    return totals;
  }

  /// The row of each unit.
  std::vector<std::size_t> read_generators() {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < generators_.rows(); ++row) {
      const auto bus = connected_.find(generators_.at(row, kAtBus));
      if (bus == connected_.end())
        generators_.fail(row, fmt::format("there is no bus {}", generators_.at(row, kAtBus)));
      if (!bus->second || generators_.at(row, kGeneratorStatus) <= 0) continue;
      if (rows.size() == limits::kUnits)
        generators_.fail(row, fmt::format("the units exceed the limit of {}", rows.size()));
      Unit unit{fmt::format("G{}", row + 1), generators_.at(row, kGeneratorMin, -HUGE_VAL),
                generators_.at(row, kGeneratorMax, HUGE_VAL)};
      if (unit.p_min > unit.p_max)
        generators_.fail(row, fmt::format("Pmin ({}) is above Pmax ({})", unit.p_min, unit.p_max));
      if (system_.network) unit.bus = bus_name(bus->first);
      system_.units.push_back(std::move(unit));
      rows.push_back(row);
    }
    if (rows.empty()) throw InputError("no generator is in service");
    return rows;
  }

  void read_starts(const std::vector<std::size_t>& rows) {
    std::vector<std::string> unstoppable;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      Unit& unit = system_.units[k];
      const double start = costs_.at(rows[k], kStartUp);
      if (unit.p_min > 0) unit.commitment = Commitment{.hot_start = start};
      if (unit.p_min <= 0 && (start != 0 || unit.cost.c0 != 0)) unstoppable.push_back(unit.name);
    }
    report_unstoppable(unstoppable, notify_);
  }

  void report_reading(double shunts) const {
    const std::string running =
        fmt::format("{} of {} generators are in service", system_.units.size(), generators_.rows());
    const std::string of_shunts =
        shunts == 0 ? "" : fmt::format(" ({} {:.10g} MW of shunts Gs)", system_.network ? "with" : "without", shunts);
    if (system_.network) {
      return notify_(fmt::format("the DC network has {} buses and {} lines: {}, and the loads add up to {:.10g} MW{}",
                                 system_.network->buses.size(), system_.network->lines.size(), running,
                                 system_.demand[0], of_shunts));
    }
    notify_(text::compose("the network is ignored without {}: {}, and the buses' Pd adds up to {:.10g} MW{}",
                          text::setting("network", "dc"), running, system_.demand[0], of_shunts));
  }

  void report_unread() {
    if (generators_.sets_any({kRampAgc, kRamp10, kRamp30}, HUGE_VAL)) unread_.emplace_back("ramps");
    if (!options_.commitment && costs_.sets_any({kStartUp}, HUGE_VAL)) unread_.emplace_back("start-up costs");
    if (costs_.sets_any({kShutDown}, HUGE_VAL)) unread_.emplace_back("shut-down costs");
    if (costs_.rows() > generators_.rows()) unread_.emplace_back("costs of reactive power");
    for (const auto& [field, what] : {std::pair{"dcline", "DC lines"},
                                      {"if.lims", "limits on interfaces"},
                                      {"reserves.req", "reserves"},
                                      {"A", "added constraints"},
                                      {"N", "added costs"}}) {
      const std::string name = matpower_prefix(script_).value_or("") + field;
      const auto found = script_.variables.find(name);
      if (found == script_.variables.end() || (found->second.is_known() && found->second.matrix.values.empty()))
        continue;
      unread_.push_back(fmt::format("{} ({})", what, name));
    }
    if (!unread_.empty()) notify_(fmt::format("these are not read: {}", fmt::join(unread_, ", ")));
  }

  const scripts::Script& script_;
  const ProblemOptions& options_;
  const text::Notify& notify_;
  MatpowerMatrix buses_{script_, "bus", kBusDemand + 1};
  MatpowerMatrix generators_{script_, "gen", kGeneratorMin + 1};
  MatpowerMatrix costs_{script_, "gencost", kParameters};
  MatpowerBuses connected_;
  std::vector<std::string> unread_;
  Case system_;
};

}  // namespace

bool is_matpower(const scripts::Script& script) { return matpower_prefix(script).has_value(); }

Case case_from_matpower(const scripts::Script& script, const ProblemOptions& options, const ExpectedSupply& supply,
                        const text::Notify& notify) {
  return MatpowerReader(script, options, notify).read(supply);
}

}  // namespace gridswarm::imports
