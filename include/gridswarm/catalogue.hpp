// What is available: built-in cases, benchmark functions, algorithms and devices.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "gridswarm/error.hpp"
#include "gridswarm/solve.hpp"

namespace gridswarm {

struct CaseInfo {
  Case system;
  /// Some of "valves", "fuels", "zones", "ramps", "losses", "wind" and "emission".
  std::vector<std::string> features;
};

struct FunctionInfo {
  std::string name;  ///< Such as "rastrigin". It equals `id` for a function that has no name of its own.
  std::string id;    ///< Such as "classic:9". `load_problem` takes either.
  std::string description;
  int dimension = 0;            ///< The default.
  std::vector<int> dimensions;  ///< All that are allowed, or empty if any is.
  std::vector<double> lower;    ///< One bound for all coordinates, or one for each.
  std::vector<double> upper;
  double known_minimum = 0;  ///< At the default dimension.
  bool shiftable = false;    ///< Whether Function::shift moves its optimum.
};

struct ParameterInfo {
  std::string name;
  std::string description;
  double default_value = 0;
  double min = 0;
  double max = 0;
};

/// The method that an algorithm's name stands for on one kind of problem, where that differs. `auto` has these.
struct AlgorithmVariant {
  std::string problem_kind;  ///< "day" (a case with several periods) or "function".
  std::string description;
  std::optional<int> population;
  std::optional<int> iterations;
};

struct AlgorithmInfo {
  std::string name;
  std::string description;
  std::string source;
  std::optional<int> population;  ///< The defaults. They are absent if they depend on the problem's dimension.
  std::optional<int> iterations;
  std::string evaluations_per_generation;  ///< A formula in the population N, such as "2N".
  std::vector<ParameterInfo> parameters;
  std::vector<AlgorithmVariant> variants;
};

/// A GPU, or the CPU with one instruction set.
struct DeviceInfo {
  std::string name;  ///< On the CPU, the value for Execution::cpu_target.
  Backend backend = Backend::kCpu;
  int threads = 0;               ///< On the CPU.
  int number = 0;                ///< On CUDA, the value for Execution::devices.
  std::size_t memory_bytes = 0;  ///< On CUDA.
  int compute_capability = 0;    ///< On CUDA: 90 stands for 9.0.
  int multiprocessors = 0;       ///< On CUDA.
  int driver_version = 0;        ///< On CUDA, the newest that the driver supports: 13000 stands for CUDA 13.0.
};

std::vector<CaseInfo> list_cases();
std::vector<FunctionInfo> list_functions();
std::vector<AlgorithmInfo> list_algorithms();
/// The GPUs, and then the CPU targets, fastest first. If there is no usable GPU, `on_notice` is told why.
std::vector<DeviceInfo> list_devices(const NoticeHandler& on_notice = {});

}  // namespace gridswarm
