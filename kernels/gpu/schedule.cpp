#include "kernels/gpu/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kernels/gpu/staged_wave.hpp"

namespace gridswarm::kernels {

std::string ScheduleVariant::text() const {
  if (kind == kStaged) return "staged";
  return fmt::format("resident in {} memory{}", kind == kResidentInShared ? "shared" : "global",
                     most_blocks > 0 ? fmt::format(", {} blocks a processor", most_blocks) : "");
}

DeviceSchedule::DeviceSchedule(const Device& device, const Job& job, ScheduleVariant variant)
    : device_(&device), job_(&job) {
  if (variant.kind == ScheduleVariant::kStaged) return;
  kernel_.emplace(device, job, variant.kind == ScheduleVariant::kResidentInShared, variant.most_blocks);
}

int DeviceSchedule::most_runs_in_a_wave() const {
  constexpr int kMostMembers = 1 << 18;  // As many threads as the largest devices hold.
  constexpr int kMostTurns = 16;
  if (kernel_) return kMostTurns * kernel_->blocks_on_a_processor * device_->processors();
  return std::max(1, kMostMembers / job_->batch.population);
}

bool DeviceSchedule::holds_back(int runs) const {
  return kernel_ && kernel_->is_limited && runs > kernel_->blocks_on_a_processor * device_->processors();
}

std::unique_ptr<DeviceWave> DeviceSchedule::make_wave(std::int64_t first, int runs,
                                                      const WaveResources& resources) const {
  const DeviceWave::Runs some{*job_, first, runs};
  if (kernel_) return std::make_unique<ResidentWave>(*device_, some, resources, *kernel_);
  return std::make_unique<StagedWave>(*device_, some, resources);
}

std::size_t free_device_bytes() {
  std::size_t free = 0;
  std::size_t total = 0;
  require(cudaMemGetInfo(&free, &total), "asking for free memory");
  return free;
}

int runs_that_fit(const Job& job, int wanted) {
  const std::size_t room = free_device_bytes() / 8 * 7;  // The rest is for the kernels' code and stacks, and graphs.
  auto runs = static_cast<int>(std::min<std::size_t>(wanted, room / (job.batch.layout.size * sizeof(double))));
  while (runs > 0 && DeviceWave::bytes_for(job, runs) > room) runs -= (runs + 15) / 16;
  return runs;
}

}  // namespace gridswarm::kernels
