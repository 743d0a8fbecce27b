// A wave is some runs of one job that are on the device together, in a stream of their own.
#pragma once

#include <chrono>
#include <memory>
#include <vector>

#include "kernels/backends/job.hpp"
#include "kernels/gpu/device.hpp"

namespace gridswarm::kernels {

/// What a wave needs from the runtime. Later waves use it again, since freeing memory waits for the whole device.
struct WaveResources {
  WaveResources(std::size_t device_bytes, int most_runs)
      : bytes(device_bytes), memory(allocate_on_device(bytes)), generations_done(most_runs) {}

  std::size_t bytes;
  Owned<cudaStream_t> stream = make_stream();
  Owned<void*> memory;
  MappedNumbers generations_done;
};

/// Each schedule derives from this, and says how the runs advance.
class DeviceWave {
 public:
  using Seconds = std::chrono::duration<double>;

  /// The runs at the places `first` to `first + runs - 1`.
  struct Runs {
    const Job& job;
    std::int64_t first;
    int runs;
  };

  /// Of device memory.
  static std::size_t bytes_for(const Job& job, int runs);

  /// Copies the job's tables to the device, and clears the runs' memory.
  DeviceWave(const Device& device, const Runs& runs, const WaveResources& resources);
  DeviceWave(const DeviceWave&) = delete;
  DeviceWave& operator=(const DeviceWave&) = delete;
  virtual ~DeviceWave();

  /// Queues about `time` of work, which takes no run past `last_generation`. The first call also starts the runs. The
  /// wave must be idle.
  virtual void launch(int last_generation, Seconds time) = 0;
  /// Summed over the runs. The wave must be idle.
  [[nodiscard]] virtual std::int64_t generations_done() const = 0;

  /// Whether the device has finished what was queued. This does not wait.
  [[nodiscard]] bool is_idle() const;
  void wait() const;

  /// The first Layout::result_end doubles of each run. They are zeros for a run that never began.
  [[nodiscard]] std::vector<double> results() const;

 protected:
  [[nodiscard]] const Device& device() const { return device_; }
  [[nodiscard]] const Job& job() const { return job_; }
  /// With pointers into the device's memory.
  [[nodiscard]] const Batch& batch() const { return batch_; }
  [[nodiscard]] void* workspace() const { return workspace_; }
  [[nodiscard]] cudaStream_t stream() const { return resources_.stream.get(); }
  [[nodiscard]] const WaveResources& resources() const { return resources_; }

 private:
  const Device& device_;
  const Job& job_;
  const WaveResources& resources_;
  Batch batch_;
  void* workspace_ = nullptr;
  std::vector<char> tables_;  ///< As they are copied to the device.
};

}  // namespace gridswarm::kernels
