// What a case with coupling rows adds to a DayTable, whose "units" are then all the outputs of a period, and whose
// periods know nothing of the demand. A unit that may be off has 0 as its first range and its first curve. Only in
// doubles.
#pragma once

#include "kernels/commitment/table.hpp"
#include "kernels/day/table.hpp"
#include "kernels/heat/table.hpp"

namespace gridswarm::kernels {

enum class RowQuantity { kOutput, kEmission, kReserve };

struct GridRow {
  RowQuantity quantity;
  bool is_equation;
  bool has_loss;
  bool is_heat;
  double slack;  ///< It counts as kept within this much.
};

struct RowLimits {
  double low;
  double high;
  double at_fallback;  ///< The row's sum there.
};

struct GridOutput {
  double upper;  ///< The upper limit of a unit in this period.
  bool can_run;
  bool is_switchable;
  bool is_tie;
};

struct StoreRow {
  int output;
  double drain;  ///< The MWh that a MW of discharge takes, and that a MW of charge adds.
  double gain;
};

/// For what a store has gained by the end of a period.
struct EnergyLimits {
  RangeOf<double> allowed;
  RangeOf<double> viable;    ///< From here, the store can keep all its later limits.
  RangeOf<double> anchored;  ///< From here, it can do so with the outputs of the fallback.
};

struct GridTable {
  int rows;
  int stores;
  int switches;
  int chp_units;
  int power_outputs;  ///< The outputs before this one supply power.
  double period_hours;
  double constant;  ///< Of the objective.

  // Offsets in bytes from the start of the DayTable. What differs between periods comes period after period.
  size_t row_list;
  size_t factors;  ///< Row after row, one for each output; 0 if it has no term.
  size_t row_limits;
  size_t outputs;
  size_t store_rows;
  size_t energy_limits;
  size_t switch_rows;  ///< From the cheapest at full output to the dearest.
  size_t commitment_needs;
  size_t chp_rows;
  size_t region_edges;
};

/// Scratch rows for each output, and for each period.
inline constexpr int kGridScratchRows = kWindowScratchRows + 3;
inline constexpr int kCommitmentScratchRows = 2;

}  // namespace gridswarm::kernels
