// What the columns of a unit table mean.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "host/text/text.hpp"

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
  kZones,  ///< This and the two below may stand over several columns.
  kZoneLow,
  kZoneHigh,
};

Field field_of(std::string_view heading);
/// Whether a heading or a title holds a factor such as "×10^-3", which authors apply in either direction.
bool has_power_of_ten(std::string_view text);
/// Whether a heading gives a power in other units than MW, as "Load (kW)" does.
bool is_not_in_mw(std::string_view heading);

/// A column's numbers, one for each row of the table.
using ColumnValues = std::function<std::vector<double>(std::size_t)>;

/// A field for each heading, none of them kLetter. `units` are the texts that may give each column's units.
/// Says what it decided, and throws InputError where there is doubt.
std::vector<Field> interpret_columns(const std::vector<std::string>& headings, const std::vector<std::string>& units,
                                     const ColumnValues& values, const text::Notify& notify);

}  // namespace gridswarm::imports
