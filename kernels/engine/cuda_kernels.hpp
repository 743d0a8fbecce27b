// The CUDA kernels that run one stage on every run of a batch.
#pragma once

#include "kernels/engine/run_view.hpp"

#ifdef __CUDACC__
namespace gridswarm::kernels::GRIDSWARM_TARGET {

inline constexpr int kBlockThreads = 128;
/// Allows 128 registers a thread. Without it the assembler spills, for the sake of more resident threads.
inline constexpr int kLeastResidentBlocks = 4;

/// Threads are numbered straight through the runs, so that no population size leaves many lanes idle. Where it costs
/// few, a run takes a multiple of four, so that warps part at the edges of 32-byte sectors.
HOST_DEVICE inline int threads_for(int trials) { return trials < 32 ? trials : (trials + 3) / 4 * 4; }

/// A thread for each member.
template <class Body>
__global__ void __launch_bounds__(kBlockThreads, kLeastResidentBlocks)
    member_kernel(const __grid_constant__ Batch batch, const __grid_constant__ Phase phase) {
  const int thread = static_cast<int>(blockIdx.x * kBlockThreads + threadIdx.x);
  const int place = thread / threads_for(phase.trials);
  if (place >= batch.runs) return;
  const RunView view(batch, phase, place);
  const int member = thread % threads_for(phase.trials);
  if (member < view.trial_count()) Body::run(Lanes(view, member));
}

/// A warp for each run.
template <class Body>
__global__ void __launch_bounds__(kBlockThreads, kLeastResidentBlocks)
    run_kernel(const __grid_constant__ Batch batch, const __grid_constant__ Phase phase) {
  const int place = static_cast<int>(blockIdx.x * kBlockThreads + threadIdx.x) / Team::kThreads;
  if (place < batch.runs) Body::run(Team(batch, phase, place));
}

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
#endif
