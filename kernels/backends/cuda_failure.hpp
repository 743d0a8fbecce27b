#pragma once

#include "gridswarm/error.hpp"

namespace gridswarm::kernels {

/// A device could not do the work, which the CPU may still be able to do.
class CudaFailure : public MachineError {
 public:
  using MachineError::MachineError;
};

}  // namespace gridswarm::kernels
