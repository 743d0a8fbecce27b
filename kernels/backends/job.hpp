// A search as a back end receives it: what to run, in what order, and whom to tell.
#pragma once

#include <functional>
#include <vector>

#include "kernels/engine/generation.hpp"
#include "kernels/registry/stage.hpp"

namespace gridswarm::kernels {

/// One stage of one phase, compiled for the back end's target.
struct Step {
  StageKind kind;
  Stage stage;
  Phase phase;
  WaitsFor waits_for = WaitsFor::kAllMembers;
};

struct Job {
  Batch batch;  ///< For all the runs, with pointers into host memory and no `memory` yet.
  size_t problem_bytes = 0;
  std::vector<Step> start;
  std::vector<Step> generation;
  /// Gets the first Layout::result_end doubles of each run that began, on any thread. Runs are placed from 0.
  std::function<void(int64_t place, const double* result)> deliver;
};

}  // namespace gridswarm::kernels
