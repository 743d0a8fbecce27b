// Holds a search to the same bits wherever it can run. CUDA is among those places under softgpu or on a real GPU.
#pragma once

#include <gtest/gtest.h>

#include "gridswarm/solve.hpp"
#include "host/search/same_bits.hpp"
#include "kernels/backends/cuda.hpp"
#include "kernels/backends/machine.hpp"

namespace gridswarm::testing {

inline bool has_cuda_device() { return !kernels::survey_cuda().devices.empty(); }

inline void expect_same_bits_everywhere(const Problem& problem, const Settings& settings) {
  constexpr int kCurvePoints = 1000;
  const Result expected =
      solve(problem, settings, {.threads = 1, .cpu_target = "portable", .curve_points = kCurvePoints});
  int threads = 1;
  for (const kernels::Target* target : kernels::cpu_targets()) {
    const Result found =
        solve(problem, settings, {.threads = threads++, .cpu_target = target->name, .curve_points = kCurvePoints});
    EXPECT_TRUE(search::same_bits(found, expected)) << settings.algorithm << " on " << found.processor;
  }
  if (!has_cuda_device()) return;
  const Result found = solve(problem, settings, {.backend = Backend::kCuda, .curve_points = kCurvePoints});
  EXPECT_TRUE(search::same_bits(found, expected)) << settings.algorithm << " on CUDA";
}

}  // namespace gridswarm::testing
