#include "host/search/placement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "host/limits/limits.hpp"
#include "host/text/message.hpp"
#include "kernels/backends/machine.hpp"

namespace gridswarm::search {
namespace {

// The CPU keeps a job that it can finish in less time than these. They are estimates, which no GPU has confirmed.
constexpr double kSecondsToStartCuda = 0.5;
constexpr double kSecondsToUseStartedCuda = 0.02;

void tell(const Execution& execution, const Message& message) {
  if (execution.on_notice) execution.on_notice(message);
}

void tell_why_on_cpu(const Execution& execution, const Message& why) {
  tell(execution, "running on the CPU, not on CUDA: " + why);
}

const kernels::Target* cpu_target_named(const std::string& name) {
  std::vector<std::string> names;
  for (const kernels::Target* target : kernels::cpu_targets()) {
    if (name.empty() || name == target->name) return target;
    names.emplace_back(target->name);
  }
  throw InputError(text::compose("{} is '{}', but this processor runs {}", text::setting("cpu_target"), name,
                                 fmt::to_string(fmt::join(names, ", "))));
}

bool is_too_small_for_cuda(const Execution& execution, const Placement& placement, const CpuSeconds& cpu_seconds) {
  const bool asks_for_cuda = execution.backend == Backend::kCuda || !execution.devices.empty() ||
                             execution.cuda_schedule != CudaSchedule::kAuto;
  if (asks_for_cuda || kernels::cuda_driver_version() == 0) return false;
  const double least = kernels::has_started_cuda() ? kSecondsToUseStartedCuda : kSecondsToStartCuda;
  return execution.time_limit.value_or(least) < least || cpu_seconds(placement) < least;
}

std::vector<kernels::CudaDevice> named_devices(const std::vector<int>& numbers,
                                               const std::vector<kernels::CudaDevice>& present) {
  if (numbers.empty() || present.empty()) return present;
  std::vector<kernels::CudaDevice> named;
  for (const int number : numbers) {
    const auto device = std::ranges::find(present, number, &kernels::CudaDevice::number);
    if (device == present.end()) {
      std::vector<int> all(present.size());
      std::ranges::transform(present, all.begin(), &kernels::CudaDevice::number);
      throw InputError(text::compose("{}: there is no device with the number {}; choose from: {}",
                                     text::setting("devices"), number, fmt::to_string(fmt::join(all, ", "))));
    }
    if (std::ranges::count(numbers, number) > 1) {
      throw InputError(text::compose("{} names {} twice", text::setting("devices"), number));
    }
    named.push_back(*device);
  }
  return named;
}

std::vector<kernels::CudaDevice> usable_devices(const Execution& execution) {
  const kernels::CudaSurvey survey = kernels::survey_cuda();
  std::vector<kernels::CudaDevice> usable;
  std::vector<std::string> faults;
  for (const kernels::CudaDevice& device : named_devices(execution.devices, survey.devices)) {
    if (std::optional<std::string> why = kernels::why_unusable(device)) {
      faults.push_back(std::move(*why));
    } else {
      usable.push_back(device);
    }
  }
  const std::string why = faults.empty() ? survey.why_none : fmt::to_string(fmt::join(faults, "; "));
  const bool lacks_a_named_device = !execution.devices.empty() && !faults.empty();
  if (execution.backend == Backend::kCuda && (usable.empty() || lacks_a_named_device)) {
    throw MachineError(text::compose("{} cannot run: {}", text::setting("backend", "cuda"), why));
  }
  if (usable.empty()) {
    tell_why_on_cpu(execution, why);
  } else if (!faults.empty()) {
    tell(execution, why);
  }
  return usable;
}

}  // namespace

Placement choose_placement(const Execution& execution, const CpuSeconds& cpu_seconds) {
  if (execution.threads < 0 || execution.threads > limits::kThreads) {
    throw InputError(text::compose("{} must be from 1 to {}, got {}", text::setting("threads"), limits::kThreads,
                                   execution.threads));
  }
  const bool wants_cpu = execution.backend == Backend::kCpu || !execution.cpu_target.empty();
  if (wants_cpu && (execution.backend == Backend::kCuda || !execution.devices.empty())) {
    throw InputError(text::compose("{} and {} cannot be combined with {} or {}", text::setting("devices"),
                                   text::setting("backend", "cuda"), text::setting("backend", "cpu"),
                                   text::setting("cpu_target")));
  }
  Placement placement{cpu_target_named(execution.cpu_target),
                      execution.threads > 0 ? execution.threads : kernels::cpu_cores()};
  if (wants_cpu) return placement;
  if (is_too_small_for_cuda(execution, placement, cpu_seconds)) {
    tell_why_on_cpu(execution, text::compose("this job is too small to repay starting a GPU; {} uses one in any case",
                                             text::setting("backend", "cuda")));
  } else {
    placement.devices = usable_devices(execution);
  }
  return placement;
}

std::string device_names(const Placement& placement) {
  std::string names;
  for (const kernels::CudaDevice& device : placement.devices) names += (names.empty() ? "" : ", ") + device.name;
  return names;
}

Execution settled_on(const Placement& placement, Execution execution) {
  execution.devices.clear();
  for (const kernels::CudaDevice& device : placement.devices) execution.devices.push_back(device.number);
  if (placement.devices.empty()) execution.backend = Backend::kCpu;
  return execution;
}

void fall_back_to_cpu(const kernels::CudaFailure& failure, const Execution& execution) {
  if (execution.backend == Backend::kCuda) throw MachineError(failure.message());
  tell_why_on_cpu(execution, failure.message());
}

}  // namespace gridswarm::search
