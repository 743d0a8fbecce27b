// The names that the columns of a unit table go by.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "gridswarm/problem.hpp"

namespace gridswarm::imports {

enum class Field {
  kUnknown,
  kSkipped,
  kLetter,  ///< Such as a or beta: its meaning depends on the other columns.
  kName,
  kPMin,
  kPMax,
  kC0,
  kC1,
  kC2,
  kC3,
  kValveAmplitude,
  kValveFrequency,
  kRampUp,
  kRampDown,
  kRamp,
  kPPrevious,
  kE0,
  kE1,
  kE2,
  kExpAmplitude,
  kExpRate,
  kEmissionMax,
  kFuel,
  kEquation,
  kFuelPrice,
  kStatus,
  kLossDiagonal,
  kDemand,
  kMinUp,  ///< From here to kMustRun, they are read only with ProblemOptions::commitment.
  kMinDown,
  kColdHours,
  kColdAfter,  ///< The hours off from which a start is cold.
  kInitialHours,
  kHoursOn,
  kHoursOff,
  kHotStart,
  kColdStart,
  kHotStartFuel,
  kColdStartFuel,
  kCommittable,
  kMustRun,
  kHMin,  ///< From here to kRegion, they are read only with ProblemOptions::heat_demand.
  kHMax,
  kH1,
  kH2,
  kPh,
  kRegion,
  kAvailability,  ///< The share of p_max that a unit can give.
  kVariableCost,  ///< For each MWh, beside the cost of the fuel.
  kHeatRate,      ///< The average one, at the first breakpoint if there are any.
  kBreakpoint,    ///< This and the four below may stand over several columns.
  kIncrementalHeatRate,
  kZones,
  kZoneLow,
  kZoneHigh,
};

constexpr bool is_ramp_limit(Field field) { return field >= Field::kRampUp && field <= Field::kRamp; }
/// One of the three terms of a quadratic cost.
constexpr bool is_cost_term(Field field) { return field >= Field::kC0 && field <= Field::kC2; }

constexpr bool is_of_commitment(Field field) { return field >= Field::kMinUp && field <= Field::kMustRun; }
constexpr bool is_duration(Field field) { return field >= Field::kMinUp && field <= Field::kHoursOff; }
constexpr bool is_of_heat(Field field) { return field >= Field::kHMin && field <= Field::kRegion; }

/// Many tables carry minimum times although they are meant for a plain dispatch, so some fields need an option.
inline bool is_read_with(Field field, const ProblemOptions& options) {
  return is_of_commitment(field) ? options.commitment : !is_of_heat(field) || !options.heat_demand.empty();
}

/// The converted number that one row has in a field, if it has one.
using RowValues = std::function<std::optional<double>(Field)>;

/// Throws InputError for a `name` that the user gave a column through `setting`, and that no column has.
[[noreturn]] void refuse_column_name(std::string_view setting, std::string_view name);

/// By the names that can mean nothing else, as a heading or as a variable.
Field field_of(std::string_view heading);
/// Also by names such as "cost" and "Resource", which count only in a table that has no better column.
Field likely_field_of(std::string_view heading);
/// By the names of commitment and heat, which the two above do not know.
Field optional_field_of(std::string_view heading);
/// By any name that a user may give a column.
Field named_field_of(std::string_view name);
/// As `ProblemOptions::columns` takes it.
std::string_view name_of(Field field);
/// The heading's key without a closing "MW", and without the subscript of a_i.
std::string plain_key(std::string_view heading);

}  // namespace gridswarm::imports
