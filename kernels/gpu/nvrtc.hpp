// NVIDIA's run-time compiler. It is loaded when first needed, so that gridswarm starts on a machine that lacks it.
#pragma once

#include <optional>
#include <string>

#include "gridswarm/error.hpp"

namespace gridswarm::kernels {

std::optional<Message> why_no_nvrtc();

// These need NVRTC.

/// Such as 13000 for 13.0.
int nvrtc_version();
/// `source` may include the embedded kernel headers. For "compute_75" this gives PTX, and for "sm_75" machine code.
/// Throws MachineError with the compiler's messages.
std::string compile_with_nvrtc(const std::string& source, const std::string& architecture);

}  // namespace gridswarm::kernels
