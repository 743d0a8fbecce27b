// The ways in which a job can run on a device. They all give the same bits.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridswarm/solve.hpp"
#include "kernels/gpu/resident_wave.hpp"

namespace gridswarm::kernels {

/// One of the candidates.
struct ScheduleVariant {
  enum Kind { kStaged, kResidentInShared, kResidentInGlobal };

  Kind kind = kStaged;
  int most_blocks = 0;  ///< On each processor; 0 for all that fit. With fewer, the runs in flight may fit the caches.

  [[nodiscard]] std::string text() const;
};

/// A variant made ready for one job on one device.
class DeviceSchedule {
 public:
  /// Throws MachineError if a resident kernel cannot be compiled or loaded.
  DeviceSchedule(const Device& device, const Job& job, ScheduleVariant variant);

  [[nodiscard]] CudaSchedule name() const { return kernel_ ? CudaSchedule::kResident : CudaSchedule::kStaged; }
  /// Enough to fill the device, but few enough that one launch can be brief.
  [[nodiscard]] int most_runs_in_a_wave() const;
  /// Whether its limit on blocks makes a difference to so many runs.
  [[nodiscard]] bool holds_back(int runs) const;
  [[nodiscard]] std::unique_ptr<DeviceWave> make_wave(std::int64_t first, int runs,
                                                      const WaveResources& resources) const;

 private:
  const Device* device_;
  const Job* job_;
  std::optional<ResidentKernel> kernel_;
};

/// The most runs, up to `wanted`, whose wave fits the device's free memory. It may be 0.
int runs_that_fit(const Job& job, int wanted);
std::size_t free_device_bytes();

}  // namespace gridswarm::kernels
