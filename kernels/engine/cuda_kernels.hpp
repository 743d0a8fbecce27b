// The kernels of the staged schedule: each runs one stage on every run of a batch.
#pragma once

#include "kernels/engine/team.hpp"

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

inline constexpr int kMostTeamThreads = ListShare::kMostWarps * ListShare::kWarp;

/// Whole warps, and enough of them that no thread has many members or coordinates.
HOST_DEVICE inline int team_threads(const Batch& batch) {
  const int wanted = batch.population / 8 > batch.dimension / 2 ? batch.population / 8 : batch.dimension / 2;
  return wanted >= kMostTeamThreads ? kMostTeamThreads : (wanted / ListShare::kWarp + 1) * ListShare::kWarp;
}

/// A block for each run.
template <class Body>
__global__ void __launch_bounds__(kMostTeamThreads, 1)
    run_kernel(const __grid_constant__ Batch batch, const __grid_constant__ Phase phase) {
  Body::run(Team(batch, phase, static_cast<int>(blockIdx.x)));
}

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
#endif
