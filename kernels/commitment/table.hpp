// The units that may be off, as the kernels read them. The times are in periods.
#pragma once

#include "kernels/lanes/precision.hpp"

namespace gridswarm::kernels {

struct SwitchRow {
  int unit;
  int least_up;
  int least_down;
  int first_wait;      ///< For this long it must stay as it was before the first period.
  int hot_rest;        ///< A start after at most this long off is hot.
  int first_hot_rest;  ///< The same if it has been off from the beginning. Negative if it is cold already.
  bool was_on;
  double p_min;
  double hot_start;
  double cold_start;
  double quick_reserve;  ///< The most that it can hold of the reserve that the ramps cap most tightly.
};

/// What any commitment must allow for in one period.
struct CommitmentNeeds {
  double demand;
  double most_minimum;  ///< Of all outputs together.
  double capacity;      ///< What the units that may be off must have on, for the demand and the reserve.
  double quick_reserve;
  double spare;  ///< The capacity that can be stopped, beyond what is off from the beginning.
  double room;   ///< The minimum output that can be started, beyond what is on from the beginning.
};

}  // namespace gridswarm::kernels
