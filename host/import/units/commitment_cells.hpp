// The commitment of a unit, from its row of a unit table.
#pragma once

#include "gridswarm/case.hpp"
#include "host/import/units/unit_columns.hpp"

namespace gridswarm::imports {

/// What the column of initial hours holds, which only the whole column shows.
enum class InitialState {
  kSignedHours,
  kHoursOn,  ///< No number is negative, so 0 is off.
  kOnOrOff,  ///< Only 1 and 0.
};

struct CommitmentBasis {
  InitialState initial = InitialState::kSignedHours;
  double period_hours = 1;
  double fuel_price = 0;  ///< Of the fuel that a start burns.
};

/// Throws InputError with the cause alone.
Commitment commitment_of(const Unit& unit, const RowValues& row, const CommitmentBasis& basis);

}  // namespace gridswarm::imports
