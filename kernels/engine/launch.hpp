// Turns a kernel body into a Stage: a loop over one run on the CPU, or a launch over all runs on CUDA.
#pragma once

#include "kernels/engine/run_view.hpp"

namespace gridswarm::kernels {
/// Shared by the CPU targets, whose own code must not instantiate the standard library's.
void rank_by_sorting_on_cpu(const Batch& batch, const Phase& phase, const Share& share);
}  // namespace gridswarm::kernels

namespace gridswarm::kernels::GRIDSWARM_TARGET {

#ifdef __CUDACC__
inline constexpr int kBlockThreads = 128;
/// Allows 128 registers a thread. Without it the assembler spills, for the sake of more resident threads.
inline constexpr int kLeastResidentBlocks = 4;

/// Threads are numbered straight through the runs, so that no population size leaves many lanes idle. Where it costs
/// few, a run takes a multiple of four, so that warps part at the edges of 32-byte sectors.
__host__ __device__ inline int threads_for(int trials) { return trials < 32 ? trials : (trials + 3) / 4 * 4; }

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

template <class Body>
__global__ void __launch_bounds__(kBlockThreads, kLeastResidentBlocks)
    run_kernel(const __grid_constant__ Batch batch, const __grid_constant__ Phase phase) {
  const int place = static_cast<int>(blockIdx.x * kBlockThreads + threadIdx.x) / Team::kThreads;
  if (place < batch.runs) Body::run(Team(batch, phase, place));
}

inline int blocks_for(int threads) { return (threads + kBlockThreads - 1) / kBlockThreads; }

template <class Body>
void over_members(const Batch& batch, const Phase& phase, const Share& share) {
  auto* stream = static_cast<cudaStream_t>(share.stream);
  member_kernel<Body><<<blocks_for(batch.runs * threads_for(phase.trials)), kBlockThreads, 0, stream>>>(batch, phase);
}

template <class Body>
void over_runs(const Batch& batch, const Phase& phase, const Share& share) {
  auto* stream = static_cast<cudaStream_t>(share.stream);
  run_kernel<Body><<<blocks_for(batch.runs * Team::kThreads), kBlockThreads, 0, stream>>>(batch, phase);
}
#else
template <class Body>
void over_members(const Batch& batch, const Phase& phase, const Share& share) {
  const RunView view(batch, phase, 0);
  const int last = min(share.last, view.trial_count());
  for (int first = share.first; first < last; first += kWidth) Body::run(Lanes(view, first));
}

template <class Body>
void over_runs(const Batch& batch, const Phase& phase, const Share& /*share*/) {
  Body::run(Team(batch, phase, 0));
}
#endif

/// `Body::run` takes Lanes.
template <class Body>
constexpr Stage member_stage() {
  return {over_members<Body>, true};
}

/// `Body::run` takes a Team.
template <class Body>
constexpr Stage run_stage() {
  return {over_runs<Body>, false};
}

// Each has a source file of its own, so that they compile side by side.
AlgorithmStages algorithm_stages(int place_in_table);
Stage dispatch_stage(int constraints);
Stage day_stage(bool penalised);
Stage function_stage();

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
