// Defined by cuda.cu, or by cuda_absent.cpp in a build without nvcc.
#pragma once

#include <span>
#include <string>

#include "kernels/backends/job.hpp"
#include "kernels/backends/supervisor.hpp"

namespace gridswarm::kernels {

struct CudaDevice {
  int number = 0;
  std::string name;
  std::size_t memory_bytes = 0;
  int capability = 0;  ///< Such as 90.
};

struct CudaSurvey {
  std::vector<CudaDevice> devices;  ///< Those that can run our kernels.
  std::string why_none;
};

CudaSurvey survey_cuda();
const Target& cuda_target();

/// The devices split the runs evenly. Throws MachineError.
void run_on_cuda(const Job& job, std::span<const int> devices, Supervisor& supervisor);

}  // namespace gridswarm::kernels
