// Compiled for every target: the first words that one member's stream hands out there.
#include "kernels/lanes/philox.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

LANE void draw_words(StreamAddress address, int member, int count, double* words) {
  LaneStream stream(address, member);
  for (int k = 0; k < count; ++k) {
    alignas(64) double lanes[kWidth];
    store(lanes, to_unit_interval(stream.next()) * 0x1p32 - 0.5);
    words[k] = lanes[kWidth - 1];
  }
}

#ifdef __CUDACC__
__global__ void draw_words_kernel(StreamAddress address, int member, int count, double* words) {
  draw_words(address, member, count, words);
}
#endif

void philox_words(std::uint64_t key, const std::uint32_t* counter, int count, double* words) {
  const StreamAddress address{key, counter[0], counter[2], counter[3]};
  const auto member = static_cast<int>(counter[1]);
#ifdef __CUDACC__
  double* on_device = nullptr;
  cudaMalloc(&on_device, count * sizeof(double));
  draw_words_kernel<<<1, 1>>>(address, member, count, on_device);
  cudaMemcpy(words, on_device, count * sizeof(double), cudaMemcpyDeviceToHost);
  cudaFree(on_device);
#else
  draw_words(address, member, count, words);
#endif
}

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
