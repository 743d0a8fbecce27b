// All the runs of a wave live on the device and advance together. One generation is captured as a graph and replayed:
// each run counts its own generations, so nothing is copied or updated between replays.
#include <cuda_runtime.h>
#include <thrust/device_vector.h>
#include <thrust/system_error.h>

#include <algorithm>
#include <deque>
#include <memory>

#include "gridswarm/error.hpp"
#include "kernels/backends/cuda.hpp"

namespace gridswarm::kernels {

namespace cuda {
const Target& target();
}

namespace {

constexpr int kLeastCapability = 75;

void require(cudaError_t status, const char* doing) {
  if (status == cudaSuccess) return;
  cudaGetLastError();
  throw MachineError(std::string("CUDA failed while ") + doing + ": " + cudaGetErrorString(status));
}

Message setting(const char* name, const char* value) {
  return Message(Message::Part{Message::Kind::kSetting, name, value});
}

template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, cudaError_t (*)(Handle)>;

Owned<cudaStream_t> make_stream() {
  cudaStream_t stream = nullptr;
  require(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "creating a stream");
  return {stream, cudaStreamDestroy};
}

class DeviceSearch {
 public:
  DeviceSearch(const Job& job, Supervisor& supervisor) : job_(job), supervisor_(supervisor), batch_(job.batch) {
    const std::size_t box_bytes = batch_.dimension * sizeof(double);
    batch_.low = upload(batch_.low, box_bytes);
    batch_.high = upload(batch_.high, box_bytes);
    batch_.native_low = upload(batch_.native_low, box_bytes);
    batch_.native_high = upload(batch_.native_high, box_bytes);
    batch_.problem = upload(batch_.problem, job.problem_bytes);
    batch_.curve_generations = upload(batch_.curve_generations, batch_.curve_points * sizeof(int));
  }

  /// The runs at places `first` to `last` - 1, in as few equal waves as the memory allows.
  void run(std::int64_t first, std::int64_t last) {
    const std::int64_t most = most_runs_in_a_wave();
    const std::int64_t waves = (last - first + most - 1) / most;
    const std::int64_t wave_runs = (last - first + waves - 1) / waves;
    thrust::device_vector<double> memory(wave_runs * batch_.layout.size);
    require(cudaStreamSynchronize(cudaStreamLegacy), "preparing memory");
    batch_.memory = thrust::raw_pointer_cast(memory.data());
    for (std::int64_t place = first; place < last && (place == 0 || !supervisor_.stopping()); place += wave_runs) {
      batch_.runs = static_cast<int>(std::min(wave_runs, last - place));
      batch_.first_run = job_.batch.first_run + static_cast<std::uint32_t>(place);
      if (place > first)
        require(cudaMemsetAsync(batch_.memory, 0, batch_.runs * run_bytes(), stream()), "clearing memory");
      launch(job_.start);
      require(cudaGetLastError(), "starting the runs");
      evolve();
      collect(place);
    }
  }

 private:
  [[nodiscard]] cudaStream_t stream() const { return stream_.get(); }
  [[nodiscard]] std::size_t run_bytes() const { return batch_.layout.size * sizeof(double); }

  template <class T>
  const T* upload(const T* values, std::size_t bytes) {
    if (bytes == 0) return nullptr;
    void* copy = thrust::raw_pointer_cast(tables_.emplace_back((bytes + sizeof(double) - 1) / sizeof(double)).data());
    require(cudaMemcpy(copy, values, bytes, cudaMemcpyHostToDevice), "copying the problem");
    return static_cast<const T*>(copy);
  }

  [[nodiscard]] std::int64_t most_runs_in_a_wave() const {
    std::size_t free = 0;
    std::size_t total = 0;
    require(cudaMemGetInfo(&free, &total), "asking for free memory");
    // The rest is for the kernels' code and stacks, and the graph.
    const std::size_t fitting = (free - free / 8) / run_bytes();
    if (fitting == 0) {
      throw MachineError("one run needs " + std::to_string((run_bytes() >> 20) + 1) + " MiB, but the device has only " +
                         std::to_string(free >> 20) + " MiB free; lower " + setting("population", "") + " or use " +
                         setting("backend", "cpu"));
    }
    constexpr std::size_t kMostThreads = std::size_t{1} << 30;
    return static_cast<std::int64_t>(std::min(fitting, kMostThreads / std::max(batch_.population, 32)));
  }

  void launch(const std::vector<Step>& steps) const {
    for (const Step& step : steps) step.stage.call(batch_, step.phase, {.stream = stream()});
  }

  [[nodiscard]] Owned<cudaGraphExec_t> capture_generation() const {
    require(cudaStreamBeginCapture(stream(), cudaStreamCaptureModeThreadLocal), "capturing a generation");
    launch(job_.generation);
    const cudaError_t launched = cudaGetLastError();
    cudaGraph_t graph = nullptr;
    const cudaError_t captured = cudaStreamEndCapture(stream(), &graph);
    const Owned<cudaGraph_t> owned_graph(graph, cudaGraphDestroy);
    require(launched, "launching a generation");
    require(captured, "capturing a generation");
    cudaGraphExec_t executable = nullptr;
    require(cudaGraphInstantiate(&executable, graph, 0), "building the graph");
    return {executable, cudaGraphExecDestroy};
  }

  /// The host looks up only between bursts of generations, to hear of a stop. Against a deadline they start short.
  void evolve() {
    constexpr int kLongestBurst = 256;
    if (batch_.generations == 0) return;
    const Owned<cudaGraphExec_t> generation = capture_generation();
    int burst = supervisor_.deadline ? 1 : kLongestBurst;
    for (int done = 0; done < batch_.generations && !supervisor_.stopping();) {
      const auto began = Supervisor::Clock::now();
      const int count = std::min(burst, batch_.generations - done);
      for (int k = 0; k < count; ++k) require(cudaGraphLaunch(generation.get(), stream()), "replaying a generation");
      require(cudaStreamSynchronize(stream()), "running the search");
      done += count;
      supervisor_.count(std::int64_t{count} * batch_.runs);
      if (Supervisor::Clock::now() - began < std::chrono::milliseconds(20)) burst = std::min(2 * burst, kLongestBurst);
    }
  }

  void collect(std::int64_t first_place) const {
    const std::size_t width = batch_.layout.result_end;
    std::vector<double> results(width * batch_.runs);
    require(cudaMemcpy2DAsync(results.data(), width * sizeof(double), batch_.memory, run_bytes(),
                              width * sizeof(double), batch_.runs, cudaMemcpyDeviceToHost, stream()),
            "copying the results");
    require(cudaStreamSynchronize(stream()), "running the search");
    for (int run = 0; run < batch_.runs; ++run) job_.deliver(first_place + run, &results[run * width]);
  }

  const Job& job_;
  Supervisor& supervisor_;
  Batch batch_;
  Owned<cudaStream_t> stream_ = make_stream();
  std::deque<thrust::device_vector<double>> tables_;
};

}  // namespace

CudaSurvey survey_cuda() {
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status != cudaSuccess) {
    cudaGetLastError();
    return {
        {},
        status == cudaErrorInsufficientDriver ? "the NVIDIA driver is missing or too old" : cudaGetErrorString(status)};
  }
  CudaSurvey survey{{}, count == 0 ? "there is no CUDA device" : "no device has compute capability 7.5 or later"};
  for (int number = 0; number < count; ++number) {
    cudaDeviceProp properties{};
    if (cudaGetDeviceProperties(&properties, number) != cudaSuccess) continue;
    const int capability = 10 * properties.major + properties.minor;
    if (capability < kLeastCapability) continue;
    survey.devices.push_back({number, properties.name, properties.totalGlobalMem, capability});
  }
  return survey;
}

const Target& cuda_target() { return cuda::target(); }

void run_on_cuda(const Job& job, std::span<const int> devices, Supervisor& supervisor) {
  const std::int64_t runs = job.batch.runs;
  const auto used = std::min(static_cast<std::int64_t>(devices.size()), runs);
  supervisor.run(static_cast<int>(used), [&](int worker) {
    const std::string device = "CUDA device " + std::to_string(devices[worker]);
    try {
      require(cudaSetDevice(devices[worker]), "selecting the device");
      DeviceSearch(job, supervisor).run(runs * worker / used, runs * (worker + 1) / used);
    } catch (const thrust::system::detail::bad_alloc&) {
      throw MachineError(device + " is out of memory");
    } catch (const thrust::system_error& error) {
      throw MachineError(device + " failed: " + error.what());
    }
  });
}

}  // namespace gridswarm::kernels
