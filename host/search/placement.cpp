#include "host/search/placement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "host/limits/limits.hpp"
#include "host/text/message.hpp"
#include "kernels/backends/cpu.hpp"
#include "kernels/backends/cuda.hpp"
#include "kernels/backends/lockstep.hpp"
#include "kernels/backends/machine.hpp"

namespace gridswarm::search {

Placement::Placement(const Execution& execution) : threads_(execution.threads) {
  if (threads_ < 0 || threads_ > limits::kThreads) {
    throw InputError(
        text::compose("{} must be from 1 to {}, got {}", text::setting("threads"), limits::kThreads, threads_));
  }
  if (threads_ == 0) threads_ = kernels::cpu_cores();
  const bool wants_cpu = execution.backend == Backend::kCpu || !execution.cpu_target.empty();
  if (wants_cpu && (execution.backend == Backend::kCuda || !execution.devices.empty())) {
    throw InputError(text::compose("{} and {} cannot be combined with {} or {}", text::setting("devices"),
                                   text::setting("backend", "cuda"), text::setting("backend", "cpu"),
                                   text::setting("cpu_target")));
  }
  if (!wants_cpu) choose_devices(execution);
  if (devices_.empty()) {
    choose_cpu_target(execution.cpu_target);
  } else {
    target_ = &kernels::cuda_target();
  }
}

void Placement::choose_devices(const Execution& execution) {
  const kernels::CudaSurvey survey = kernels::survey_cuda();
  if (survey.devices.empty()) {
    if (execution.backend == Backend::kCuda)
      throw MachineError(text::compose("{} cannot run: ", text::setting("backend", "cuda")) + survey.why_none);
    if (execution.on_notice) execution.on_notice("running on the CPU, not on CUDA: " + survey.why_none);
    return;
  }
  std::vector<int> present;
  present.reserve(survey.devices.size());
  for (const kernels::CudaDevice& device : survey.devices) present.push_back(device.number);
  devices_ = execution.devices.empty() ? present : execution.devices;
  for (const int number : devices_) {
    const auto device = std::ranges::find(survey.devices, number, &kernels::CudaDevice::number);
    if (device == survey.devices.end()) {
      throw InputError(text::compose("{}: there is no usable device {}; there are {}", text::setting("devices"), number,
                                     fmt::to_string(fmt::join(present, ", "))));
    }
    if (std::ranges::count(devices_, number) > 1)
      throw InputError(text::compose("{} names {} twice", text::setting("devices"), number));
    device_names_ += (device_names_.empty() ? "" : ", ") + device->name;
  }
}

void Placement::choose_cpu_target(const std::string& name) {
  std::vector<std::string> names;
  for (const kernels::Target* target : kernels::cpu_targets()) {
    if (target_ == nullptr && (name.empty() || name == target->name)) target_ = target;
    names.emplace_back(target->name);
  }
  if (target_ == nullptr) {
    throw InputError(text::compose("{} is '{}', but this processor runs {}", text::setting("cpu_target"), name,
                                   fmt::to_string(fmt::join(names, ", "))));
  }
}

void Placement::run(const kernels::Job& job, const BatchObjective* callback, kernels::Supervisor& supervisor,
                    Result& result) const {
  if (devices_.empty()) {
    const int threads = callback != nullptr ? kernels::run_in_lockstep(job, *target_, *callback, threads_, supervisor)
                                            : kernels::run_on_cpu(job, threads_, supervisor);
    result.backend = "cpu";
    result.processor = fmt::format("{}, {} thread{}", target_->name, threads, threads == 1 ? "" : "s");
  } else {
    kernels::run_on_cuda(job, devices_, supervisor);
    result.backend = "cuda";
    result.processor = device_names_;
  }
}

}  // namespace gridswarm::search
