// A library for LD_PRELOAD that stands in front of the emulated CUDA runtime, and makes it fail as real machines do.
//
//   FAULT        busy, full, no-code, volta, old-driver, short-pitch, lost, or slow: streams are often not ready
//   FAULT_ON     the number of the device that has the fault; by default all have it
//   DEVICE_UUID  a text that becomes the UUID of every device
//   CALL_LOG     a file that gets a line for each launch of a kernel or a graph, and for each wait
#include <cuda_runtime_api.h>
#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <string>
#include <utility>

#define NAME_OF(function) #function
/// The emulator's own function. Some of the runtime's names are macros for others.
#define REAL(function) reinterpret_cast<decltype(&(function))>(dlsym(RTLD_NEXT, NAME_OF(function)))

namespace {

constexpr size_t kShortPitch = 4096;
thread_local cudaError_t own_last_error = cudaSuccess;

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool has_fault(const char* fault, int device) {
  return variable("FAULT") == fault && (variable("FAULT_ON").empty() || variable("FAULT_ON") == std::to_string(device));
}

bool has_fault(const char* fault) {
  int device = 0;
  REAL(cudaGetDevice)(&device);
  return has_fault(fault, device);
}

void log_call(const std::string& line) {
  if (!variable("CALL_LOG").empty()) std::ofstream(variable("CALL_LOG"), std::ios::app) << line + "\n";
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name): NVIDIA's names
cudaError_t cudaSetDevice(int device) {
  return has_fault("busy", device) ? cudaErrorDevicesUnavailable : REAL(cudaSetDevice)(device);
}

cudaError_t cudaMalloc(void** memory, size_t bytes) {
  return has_fault("full") ? cudaErrorMemoryAllocation : REAL(cudaMalloc)(memory, bytes);
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* function) {
  return has_fault("no-code") ? cudaErrorNoKernelImageForDevice : REAL(cudaFuncGetAttributes)(attributes, function);
}

cudaError_t cudaDriverGetVersion(int* version) {
  const cudaError_t status = REAL(cudaDriverGetVersion)(version);
  if (has_fault("old-driver")) *version -= 10;
  return status;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  const cudaError_t status = REAL(cudaGetDeviceProperties)(properties, device);
  if (has_fault("volta", device)) {
    properties->major = 7;
    properties->minor = 0;
  }
  if (has_fault("short-pitch", device)) properties->memPitch = kShortPitch;
  const std::string uuid = variable("DEVICE_UUID");
  std::copy_n(uuid.begin(), std::min(uuid.size(), sizeof properties->uuid.bytes), properties->uuid.bytes);
  return status;
}

cudaError_t cudaMemcpy2DAsync(void* to, size_t to_pitch, const void* from, size_t from_pitch, size_t width,
                              size_t height, cudaMemcpyKind kind, cudaStream_t stream) {
  if (has_fault("short-pitch") && from_pitch > kShortPitch) return cudaErrorInvalidPitchValue;
  return REAL(cudaMemcpy2DAsync)(to, to_pitch, from, from_pitch, width, height, kind, stream);
}

cudaError_t cudaLaunchKernel(const void* function, dim3 blocks, dim3 threads, void** arguments, size_t shared_bytes,
                             cudaStream_t stream) {
  log_call("blocks " + std::to_string(blocks.x));
  return REAL(cudaLaunchKernel)(function, blocks, threads, arguments, shared_bytes, stream);
}

cudaError_t cudaGraphLaunch(cudaGraphExec_t graph, cudaStream_t stream) {
  log_call("graph");
  return REAL(cudaGraphLaunch)(graph, stream);
}

cudaError_t cudaStreamQuery(cudaStream_t stream) {
  log_call("wait");
  thread_local int queries = 0;
  constexpr int kReadyEvery = 7;
  if (has_fault("slow") && ++queries % kReadyEvery != 0) return own_last_error = cudaErrorNotReady;
  const cudaError_t status = REAL(cudaStreamQuery)(stream);
  return has_fault("lost") ? cudaErrorECCUncorrectable : status;
}

cudaError_t cudaGetLastError() {
  const cudaError_t status = REAL(cudaGetLastError)();
  return status != cudaSuccess ? status : std::exchange(own_last_error, cudaSuccess);
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  log_call("wait");
  return REAL(cudaStreamSynchronize)(stream);
}

cudaError_t cudaDeviceSynchronize() {
  log_call("wait");
  return REAL(cudaDeviceSynchronize)();
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
