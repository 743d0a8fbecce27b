#include "host/import/matpower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::imports {
namespace {

// Columns, from 0.
enum BusColumn { kBusNumber = 0, kBusType = 1, kBusDemand = 2, kShunt = 4 };
enum GeneratorColumn { kAtBus = 0, kGeneratorStatus = 7, kGeneratorMax = 8, kGeneratorMin = 9 };
enum CostColumn { kModel = 0, kCount = 3, kParameters = 4 };
constexpr double kIsolated = 4;

/// "mpc." as a rule. Files of version 1 return the tables one by one.
std::string prefix_of(const scripts::Script& script) {
  if (!script.result.empty()) return script.result + ".";
  return script.variables.contains("bus") && !script.variables.contains("mpc.bus") ? "" : "mpc.";
}

class MatpowerMatrix {
 public:
  MatpowerMatrix(const scripts::Script& script, const std::string& field, std::size_t least_columns)
      : name_(prefix_of(script) + field) {
    const scripts::Variables& variables = script.variables;
    auto found = variables.find(name_);
    if (found == variables.end()) {
      found = variables.find(name_.substr(0, name_.find('.')));
      if (found != variables.end() && !found->second.problem.empty()) throw InputError(found->second.problem);
      throw InputError(fmt::format("{} is missing, and a dispatch needs it", name_));
    }
    variable_ = &found->second;
    if (variable_->value().values.empty()) fail(0, "it is empty");
    if (columns() < least_columns) fail(0, fmt::format("it has {} columns, but needs {}", columns(), least_columns));
  }

  [[nodiscard]] std::size_t rows() const { return variable_->matrix.rows; }
  [[nodiscard]] std::size_t columns() const { return variable_->matrix.columns; }

  /// Finite, or else equal to `allowed`.
  [[nodiscard]] double at(std::size_t row, std::size_t column, double allowed = 0) const {
    const double value = variable_->matrix.at(row, column);
    if (std::isfinite(value) || value == allowed) return value;
    fail(row, fmt::format("column {} is {}, but a finite number is needed", column + 1,
                          std::isnan(value) ? "NaN" : "infinite"));
  }

  [[noreturn]] void fail(std::size_t row, const std::string& cause) const {
    throw InputError(fmt::format("line {}: row {} of {}: {}", variable_->line_of(row), row + 1, name_, cause));
  }

 private:
  std::string name_;
  const scripts::Variable* variable_ = nullptr;
};

CostCurve polynomial(const MatpowerMatrix& costs, std::size_t row, std::size_t count) {
  const auto term = [&](std::size_t power) {
    return power < count ? costs.at(row, kParameters + count - 1 - power) : 0;
  };
  for (std::size_t power = 4; power < count; ++power) {
    if (term(power) != 0) costs.fail(row, fmt::format("the cost has degree {}, but 3 is the highest supported", power));
  }
  return {term(0), term(1), term(2), term(3)};
}

/// One fuel for each segment within the unit's limits. The outer segments run on beyond their points.
void set_piecewise_cost(const MatpowerMatrix& costs, std::size_t row, std::size_t points, Unit& unit) {
  if (points < 2) costs.fail(row, "a piecewise-linear cost needs at least two points");
  const auto output = [&](std::size_t k) { return costs.at(row, kParameters + 2 * k); };
  const auto cost = [&](std::size_t k) { return costs.at(row, kParameters + 2 * k + 1); };
  for (std::size_t k = 0; k + 1 < points; ++k) {
    if (output(k) >= output(k + 1)) costs.fail(row, "the points of a piecewise-linear cost must rise in MW");
    const double low = k == 0 ? unit.p_min : std::max(output(k), unit.p_min);
    const double high = k + 2 == points ? unit.p_max : std::min(output(k + 1), unit.p_max);
    const double slope = (cost(k + 1) - cost(k)) / (output(k + 1) - output(k));
    if (low <= high) unit.cost = {cost(k) - slope * output(k), slope};
    if (low < high) unit.fuels.push_back({low, high, unit.cost});
  }
  if (unit.fuels.size() == 1) unit.cost = unit.fuels[0].cost;
  if (unit.fuels.size() == 1) unit.fuels.clear();
  if (!unit.fuels.empty()) unit.cost = {};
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
  if (model == 2) unit.cost = polynomial(costs, row, static_cast<std::size_t>(count));
  if (model == 1) set_piecewise_cost(costs, row, static_cast<std::size_t>(count), unit);
}

/// No unit can be asked for more than the supply less what the others must give, nor for less than they leave over.
void bound_infinite_limits(std::vector<Unit>& units, double supply, const text::Notify& notify) {
  double least = 0, most = 0;
  std::size_t no_floor = 0, no_ceiling = 0, unbounded = 0;
  for (const Unit& unit : units) {
    std::isinf(unit.p_min) ? void(++no_floor) : void(least += unit.p_min);
    std::isinf(unit.p_max) ? void(++no_ceiling) : void(most += unit.p_max);
    unbounded += std::isinf(unit.p_min) || std::isinf(unit.p_max) ? 1 : 0;
  }
  if (unbounded == 0) return;
  if (no_floor > 0 && no_ceiling > 0 && unbounded > 1) {
    throw InputError("one unit has an infinite Pmax and another an infinite Pmin, so nothing bounds their outputs");
  }
  for (Unit& unit : units) {
    const double own_min = std::isinf(unit.p_min) ? 0 : unit.p_min;
    const double own_max = std::isinf(unit.p_max) ? 0 : unit.p_max;
    if (std::isinf(unit.p_max)) unit.p_max = std::max(unit.p_min, supply - (least - own_min));
    if (std::isinf(unit.p_min)) unit.p_min = std::min(unit.p_max, std::min(supply, 0.0) - (most - own_max));
  }
  notify(fmt::format("infinite limits of {} unit(s) were replaced by finite ones that this demand cannot pass",
                     unbounded));
}

}  // namespace

bool is_matpower(const scripts::Script& script) {
  const std::string prefix = prefix_of(script);
  const scripts::Variables& variables = script.variables;
  return variables.contains(prefix + "bus") + variables.contains(prefix + "gen") +
                 variables.contains(prefix + "gencost") >
             (prefix.empty() ? 1 : 0) ||
         variables.contains("mpc");
}

Case case_from_matpower(const scripts::Script& script, std::optional<double> demand, bool with_losses,
                        const text::Notify& notify) {
  const MatpowerMatrix buses(script, "bus", kBusDemand + 1);
  const MatpowerMatrix generators(script, "gen", kGeneratorMin + 1);
  const MatpowerMatrix costs(script, "gencost", kParameters);
  if (costs.rows() != generators.rows() && costs.rows() != 2 * generators.rows()) {
    costs.fail(0, fmt::format("there are {} rows of costs for {} generators", costs.rows(), generators.rows()));
  }
  std::map<double, bool> connected;
  long double load = 0, shunts = 0;
  for (std::size_t row = 0; row < buses.rows(); ++row) {
    const bool live = buses.at(row, kBusType) != kIsolated;
    if (!connected.emplace(buses.at(row, kBusNumber), live).second) buses.fail(row, "this bus number is given twice");
    if (live) load += buses.at(row, kBusDemand);
    if (live && buses.columns() > kShunt) shunts += buses.at(row, kShunt);
  }
  Case system;
  system.description = "A MATPOWER case without its network.";
  system.demand = {static_cast<double>(load)};
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < generators.rows(); ++row) {
    const auto bus = connected.find(generators.at(row, kAtBus));
    if (bus == connected.end()) generators.fail(row, fmt::format("there is no bus {}", generators.at(row, kAtBus)));
    if (!bus->second || generators.at(row, kGeneratorStatus) <= 0) continue;
    if (rows.size() == limits::kUnits)
      generators.fail(row, fmt::format("the units exceed the limit of {}", rows.size()));
    Unit unit{fmt::format("G{}", row + 1), generators.at(row, kGeneratorMin, -HUGE_VAL),
              generators.at(row, kGeneratorMax, HUGE_VAL)};
    if (unit.p_min > unit.p_max)
      generators.fail(row, fmt::format("Pmin ({}) is above Pmax ({})", unit.p_min, unit.p_max));
    system.units.push_back(std::move(unit));
    rows.push_back(row);
  }
  if (rows.empty()) throw InputError("no generator is in service");
  bound_infinite_limits(system.units, demand.value_or(system.demand[0]) * (with_losses ? 2 : 1), notify);
  for (std::size_t k = 0; k < rows.size(); ++k) set_cost(costs, rows[k], system.units[k]);
  notify(fmt::format(
      "the network is ignored: {} of {} generators are in service, and the buses' Pd adds up to {:.10g} MW{}",
      rows.size(), generators.rows(), system.demand[0],
      shunts == 0 ? "" : fmt::format(" (without {:.10g} MW of shunts Gs)", static_cast<double>(shunts))));
  for (const char* field : {"A", "N", "reserves.req"}) {
    const std::string name = prefix_of(script) + field;
    if (script.variables.contains(name)) notify(name + " is ignored: added constraints and costs are not supported");
  }
  return system;
}

}  // namespace gridswarm::imports
