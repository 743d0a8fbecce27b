// The unit of measure that a heading states, as in "Ramp rate MW/min", "c1 ($/kWh)" or "cost_per_MMBtu".
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gridswarm::imports {

/// Each member is empty unless the heading states it. Those that start with "per" come from the denominator.
struct StatedUnits {
  enum class Share { kNone, kPercent, kPerUnit };

  std::optional<double> megawatts;  ///< 0.001 for kW and for kWh.
  bool is_energy = false;           ///< As for MWh.
  Share share = Share::kNone;
  std::optional<double> money;  ///< 1 for any currency, and 0.01 for its cents.
  std::optional<double> mmbtu;
  std::optional<double> kilograms;

  std::optional<double> per_megawatts;
  int exponent = 0;  ///< Of the power in the denominator: 2 for $/MW²h.
  std::optional<double> per_hours;
  std::optional<double> per_mmbtu;

  std::string unknown;  ///< The first word in brackets or in the denominator that is no known unit.

  /// For a column of powers, whose heading may also be written as "P/kW".
  [[nodiscard]] std::optional<double> power() const { return megawatts || money ? megawatts : per_megawatts; }
};

StatedUnits measure_of(std::string_view heading);
/// For a column of times, the hours in the unit at the end of its heading, as in "Min up (min)" or "Up time Hr".
std::optional<double> duration_in(std::string_view heading);
/// The heading's key without the unit of measure at its end: "varom" for "Var_OM_per_MWh".
std::string key_without_measure(std::string_view heading);
/// Whether a cell holds nothing but a unit of measure, or a dash in its place.
bool is_measure(std::string_view cell);
/// Whether a heading or a title holds a factor such as "×10^-3", which authors apply in either direction.
bool has_power_of_ten(std::string_view text);

/// Their product. Dividing by 1000 gives the double nearest to the decimal value, which multiplying by 0.001 may not.
double scaled(double value, double factor);

}  // namespace gridswarm::imports
