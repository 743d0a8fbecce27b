#include "kernels/backends/cuda.hpp"

namespace gridswarm::kernels {

constexpr const char* kAbsent = "this program was built without CUDA";

int cuda_driver_version() { return 0; }

CudaSurvey survey_cuda() { return {{}, kAbsent}; }

std::optional<std::string> why_unusable(const CudaDevice& /*device*/) { return kAbsent; }

bool has_started_cuda() { return false; }

std::optional<Message> why_no_resident_schedule() { return kAbsent; }

const Target& cuda_target() { throw MachineError(kAbsent); }

void run_on_device(int /*device*/, const ShareSource& /*source*/, const CudaOptions& /*options*/,
                   Supervisor& /*supervisor*/) {
  throw MachineError(kAbsent);
}

}  // namespace gridswarm::kernels
