// The host's side of the resident schedule, whose kernel is in kernels/engine/resident.hpp.
#pragma once

#include "kernels/gpu/wave.hpp"

namespace gridswarm::kernels {

/// A job's resident kernel, ready to launch on one device.
struct ResidentKernel {
  /// Compiles the kernel if it must. A `most_blocks` above 0 limits the blocks on each processor. Throws MachineError.
  ResidentKernel(const Device& device, const Job& job, bool in_shared_memory, int most_blocks);

  /// Whether one run fits the shared memory of a block.
  static bool fits_shared_memory(const Device& device, const Job& job);

  const void* function;
  int threads;
  std::size_t shared_bytes;
  int blocks_on_a_processor = 0;
  bool is_limited = false;  ///< A processor could hold more blocks than that.
};

class ResidentWave final : public DeviceWave {
 public:
  ResidentWave(const Device& device, const Runs& runs, const WaveResources& resources, const ResidentKernel& kernel);

  void launch(int last_generation, Seconds time) override;
  [[nodiscard]] std::int64_t generations_done() const override;

 private:
  ResidentKernel kernel_;
};

}  // namespace gridswarm::kernels
