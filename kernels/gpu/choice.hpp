// Chooses each job's schedule: as the user demands, as it was measured before, or by measuring now.
#pragma once

#include <span>

#include "kernels/backends/cuda.hpp"
#include "kernels/gpu/schedule.hpp"

namespace gridswarm::kernels {

/// One for each of the shares, which are about to use the device together.
std::vector<DeviceSchedule> choose_schedules(const Device& device, std::span<const JobShare> shares,
                                             const CudaOptions& options, const Supervisor& supervisor);

}  // namespace gridswarm::kernels
