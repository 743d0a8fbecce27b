// Where each kind of output stands in a period of a dispatch, and what one output is. The case must be valid.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>

#include "gridswarm/dispatch.hpp"
#include "host/limits/interval.hpp"

namespace gridswarm::cases {

class OutputLayout {
 public:
  explicit OutputLayout(const Case& system);

  [[nodiscard]] std::size_t width() const { return starts_.back(); }
  [[nodiscard]] std::size_t place(OutputKind kind, std::size_t index = 0) const {
    return starts_[static_cast<std::size_t>(kind)] + index;
  }
  [[nodiscard]] OutputSource source(std::size_t output) const {
    std::size_t kind = 0;
    while (output >= starts_[kind + 1]) ++kind;
    return {static_cast<OutputKind>(kind), output - starts_[kind]};
  }
  /// The outputs before this one supply power at a bus.
  [[nodiscard]] std::size_t power_outputs() const { return place(OutputKind::kChpHeat); }

 private:
  std::array<std::size_t, static_cast<std::size_t>(OutputKind::kTie) + 2> starts_{};
};

/// Whether the case has more than units, wind farms, losses and emission, apart from the length of its periods.
bool has_grid_features(const Case& system);

/// The oldest format of case file that can hold it.
const char* format_of(const Case& system);

/// The bus of an output that supplies power. Empty for any other, and without a network.
const std::string& bus_of(const Case& system, OutputSource source);

/// `p_max`, or `p_available` if that is lower.
double upper_limit(const Unit& unit, std::size_t period);
inline bool is_out(const Unit& unit, std::size_t period) {
  return !unit.p_available.empty() && unit.p_available[unit.p_available.size() == 1 ? 0 : period] == 0;
}
/// A unit that may be off counts as off within `tolerance` of 0.
bool is_running(const Unit& unit, std::size_t period, double output, double tolerance = 1e-9);

/// The output's own limits. Those of a unit are for when it runs, and those of a CHP unit enclose its region.
limits::Interval output_limits(const Case& system, OutputSource source, std::size_t period);

/// For an hour. A unit must be running, and a CHP unit's cost stands with its power.
double hourly_cost(const Case& system, const OutputLayout& layout, std::size_t period, std::span<const double> outputs,
                   std::size_t output);
double chp_cost(const ChpUnit& unit, PowerAndHeat point);

/// The MWh that a store gains in one period.
double energy_gain(const StorageUnit& store, double output, double period_hours);

}  // namespace gridswarm::cases
