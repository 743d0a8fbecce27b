// The device that the calling thread works on.
#pragma once

#include "kernels/gpu/runtime.hpp"

namespace gridswarm::kernels {

class Device {
 public:
  /// Makes it the calling thread's device.
  explicit Device(int number) : properties_(select_device(number)) { *stop_.on_host() = 0; }

  [[nodiscard]] const cudaDeviceProp& properties() const { return properties_; }
  [[nodiscard]] int capability() const { return 10 * properties_.major + properties_.minor; }
  [[nodiscard]] int processors() const { return properties_.multiProcessorCount; }

  /// Tells the resident kernels, also those that are running. Any thread may call this.
  void request_stop() const { *static_cast<volatile int*>(stop_.on_host()) = 1; }
  [[nodiscard]] const int* stop_flag() const { return stop_.on_device(); }

 private:
  static cudaDeviceProp select_device(int number) {
    require(cudaSetDevice(number), "selecting the device");
    cudaDeviceProp properties{};
    require(cudaGetDeviceProperties(&properties, number), "asking for the device's properties");
    return properties;
  }

  cudaDeviceProp properties_;
  MappedNumbers stop_{1};
};

}  // namespace gridswarm::kernels
