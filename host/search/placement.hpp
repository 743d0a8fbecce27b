// Where a search runs.
#pragma once

#include <functional>
#include <limits>

#include "gridswarm/solve.hpp"
#include "kernels/backends/cuda.hpp"

namespace gridswarm::search {

struct Placement {
  const kernels::Target* cpu_target = nullptr;  ///< Also set if there are devices, which may fail.
  int threads = 1;
  std::vector<kernels::CudaDevice> devices;  ///< Started, and able to run our code. Empty for the CPU.
};

/// Estimates how long the whole job would take on a placement's CPU.
using CpuSeconds = std::function<double(const Placement&)>;
inline double always_worth_a_gpu(const Placement& /*cpu*/) { return std::numeric_limits<double>::infinity(); }

/// Under Backend::kAuto it gives no devices for a job that is too small to repay starting them, and says why if there
/// are none to use. Throws InputError for a bad request, and MachineError if CUDA is demanded and cannot be had.
Placement choose_placement(const Execution& execution, const CpuSeconds& cpu_seconds);

/// With commas between them.
std::string device_names(const Placement& placement);

/// The same execution, changed so that choosing again gives this placement and has nothing more to say.
Execution settled_on(const Placement& placement, Execution execution);

/// Rethrows the failure unless the execution lets the CPU take over, and otherwise tells the user.
void fall_back_to_cpu(const kernels::CudaFailure& failure, const Execution& execution);

}  // namespace gridswarm::search
