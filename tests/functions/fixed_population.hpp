// Runs a function's kernel on points of a test's choosing.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <vector>

#include "host/functions/compile.hpp"
#include "kernels/backends/machine.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm::testing {

/// A population that stays as it is given, so that the evaluation can be checked or timed alone.
class FixedPopulation {
 public:
  FixedPopulation(const functions::Instance& instance, const std::vector<std::vector<double>>& points,
                  const kernels::Target& target)
      : compiled_(functions::compile(instance)),
        stage_(kernels::problem_kind("function").evaluate(target)),
        count_(static_cast<int>(points.size())) {
    constexpr std::size_t kLine = 8;
    const std::size_t padded = (points.size() + kLine - 1) / kLine * kLine;
    const std::size_t n = instance.dimension;
    kernels::Layout& layout = batch_.layout;
    layout.trial_objective = kLine;
    layout.trials = layout.native_trials = layout.trial_objective + padded;
    layout.scratch = layout.trials + n * padded;
    layout.scratch_rows = compiled_.scratch_rows;
    layout.size = layout.scratch + compiled_.scratch_rows * padded;
    memory_.reset(static_cast<double*>(std::aligned_alloc(kLine * sizeof(double), layout.size * sizeof(double))));
    batch_.memory = memory_.get();
    std::fill_n(batch_.memory, layout.size, 0.0);
    reinterpret_cast<kernels::RunHeader*>(batch_.memory)->active = count_;
    batch_.dimension = instance.dimension;
    batch_.problem = compiled_.block.data();
    const std::size_t width = target.padding;
    for (std::size_t k = 0; k < points.size(); ++k) {
      for (std::size_t j = 0; j < n; ++j)
        batch_.memory[layout.trials + (k / width * n + j) * width + k % width] = points[k][j];
    }
  }

  std::span<const double> evaluate() {
    stage_.call(batch_, {count_}, {0, count_});
    return {batch_.memory + batch_.layout.trial_objective, static_cast<std::size_t>(count_)};
  }

 private:
  functions::Compiled compiled_;
  kernels::Stage stage_;
  int count_;
  kernels::Batch batch_{};
  std::unique_ptr<double, void (*)(void*)> memory_{nullptr, std::free};
};

}  // namespace gridswarm::testing
