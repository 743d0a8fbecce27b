// The CUDA runtime's statuses as exceptions, and its handles as owners.
#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <memory>
#include <string>

#include "kernels/backends/cuda_failure.hpp"

namespace gridswarm::kernels {

/// Also clears the runtime's record of the error, which a later call would report as its own.
inline std::string reason_for(cudaError_t status) {
  cudaGetLastError();
  return cudaGetErrorString(status);
}

inline void require(cudaError_t status, const char* doing) {
  if (status != cudaSuccess) throw CudaFailure(std::string("CUDA failed while ") + doing + ": " + reason_for(status));
}

template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, cudaError_t (*)(Handle)>;

inline Owned<cudaStream_t> make_stream() {
  cudaStream_t stream = nullptr;
  require(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "creating a stream");
  return {stream, cudaStreamDestroy};
}

inline Owned<void*> allocate_on_device(std::size_t bytes) {
  void* memory = nullptr;
  require(cudaMalloc(&memory, bytes), "allocating memory");
  return {memory, cudaFree};
}

/// Numbers in the host's memory that kernels can read and write too, so that passing them needs no copy.
class MappedNumbers {
 public:
  explicit MappedNumbers(std::size_t count) : count_(count) {
    void* memory = nullptr;
    require(cudaHostAlloc(&memory, count * sizeof(int), cudaHostAllocMapped), "allocating memory on the host");
    on_host_.reset(memory);
    require(cudaHostGetDevicePointer(&on_device_, memory, 0), "mapping the host's memory");
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] int* on_host() const { return static_cast<int*>(on_host_.get()); }
  [[nodiscard]] int* on_device() const { return static_cast<int*>(on_device_); }

 private:
  std::size_t count_;
  Owned<void*> on_host_{nullptr, cudaFreeHost};
  void* on_device_ = nullptr;
};

}  // namespace gridswarm::kernels
