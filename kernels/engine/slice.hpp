// What the host tells one launch of the resident kernel.
#pragma once

#include "kernels/lanes/integers.hpp"

namespace gridswarm::kernels {

/// A launch takes each run on until its slice of time is over, but by at least one generation.
struct TimeSlice {
  uint64_t nanoseconds;
  int last_generation;
  // These are in the host's memory, which the device can reach.
  const volatile int* stop;  ///< Once it is not 0, the launch ends early.
  int* generations_done;     ///< For each run.
};

}  // namespace gridswarm::kernels
