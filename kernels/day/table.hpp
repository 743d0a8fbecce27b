// A case with several periods as the kernels read it: this header, a DispatchTable for each period, and the ramps that
// tie them together, in one block. A schedule holds the outputs period after period.
#pragma once

#include "kernels/dispatch/table.hpp"

namespace gridswarm::kernels {

/// Finite, and at most a little more than the unit's range.
template <class T>
struct RampOf {
  T up;
  T down;
};

template <class T>
struct DayTableOf {
  int periods;
  int units;
  int movable_count;
  Repair repair;
  bool has_smooth_curves;
  T penalty;
  T constant;  ///< As that of a DispatchTable, for all the periods.
  T barrier;   ///< A typical rise in cost between two good outputs of a unit; 0 if every cost is smooth.

  // Offsets in bytes from the start of this header.
  size_t period_tables;  ///< The offset of each period's table. Their fallbacks form one feasible schedule.
  size_t ramps;
  size_t movable;  ///< The numbers of the units whose output is not fixed.
  size_t grid;     ///< A GridTable, or 0 if the case has no coupling rows beyond one balance and one cap.
};

// In a target these are its own Scalars, and on the host they are doubles.
using Ramp = RampOf<GRIDSWARM_TARGET::Scalar>;
using DayTable = DayTableOf<GRIDSWARM_TARGET::Scalar>;

/// Sums that should be equal differ by rounding, so a ramp counts as kept within this many MW.
inline constexpr double kRampSlack = 2e-10;
/// A period that the ramps hold further than this from its balance cannot be met.
inline constexpr double kBalanceSlack = 5e-7;

/// Scratch rows for each unit, besides those for losses.
inline constexpr int kWindowScratchRows = 2;

}  // namespace gridswarm::kernels
