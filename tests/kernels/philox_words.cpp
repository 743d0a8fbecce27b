// Compiled for every target: the first words that one member's stream hands out there.
#include <cstdint>

#include "kernels/lanes/philox.hpp"

#ifdef __CUDACC__
#include <curand_kernel.h>
#endif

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

__global__ void curand_words_kernel(StreamAddress address, int member, int count, double* words) {
  const uint2 key = make_uint2(static_cast<uint32_t>(address.seed), static_cast<uint32_t>(address.seed >> 32));
  for (int k = 0; k < count; ++k) {
    const uint4 block = curand_Philox4x32_10(make_uint4(address.block + k / 4, member, address.step, address.run), key);
    const uint32_t four[] = {block.x, block.y, block.z, block.w};
    words[k] = four[k % 4];
  }
}

template <class Kernel>
void words_on_device(Kernel kernel, std::uint64_t key, const std::uint32_t* counter, int count, double* words) {
  double* on_device = nullptr;
  cudaMalloc(&on_device, count * sizeof(double));
  kernel<<<1, 1>>>({key, counter[0], counter[2], counter[3]}, static_cast<int>(counter[1]), count, on_device);
  cudaMemcpy(words, on_device, count * sizeof(double), cudaMemcpyDeviceToHost);
  cudaFree(on_device);
}

void curand_words(std::uint64_t key, const std::uint32_t* counter, int count, double* words) {
  words_on_device(curand_words_kernel, key, counter, count, words);
}
#endif

void philox_words(std::uint64_t key, const std::uint32_t* counter, int count, double* words) {
#ifdef __CUDACC__
  words_on_device(draw_words_kernel, key, counter, count, words);
#else
  draw_words({key, counter[0], counter[2], counter[3]}, static_cast<int>(counter[1]), count, words);
#endif
}

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
