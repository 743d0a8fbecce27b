// Describes devices to the user.
#pragma once

#include "gridswarm/catalogue.hpp"
#include "kernels/backends/cuda.hpp"

namespace gridswarm::search {

inline DeviceInfo info_of_cpu(const kernels::Target& target, int threads) {
  return {.name = target.name, .backend = Backend::kCpu, .threads = threads};
}

inline DeviceInfo info_of_gpu(const kernels::CudaDevice& device) {
  return {.name = device.name,
          .backend = Backend::kCuda,
          .number = device.number,
          .memory_bytes = device.memory_bytes,
          .compute_capability = device.capability,
          .multiprocessors = device.processors,
          .driver_version = kernels::cuda_driver_version()};
}

}  // namespace gridswarm::search
