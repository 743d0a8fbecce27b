// One run on an objective of the test's own, with a record of every point that was evaluated.
#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <vector>

#include "host/search/job_builder.hpp"
#include "kernels/backends/cpu.hpp"
#include "kernels/engine/evaluate.hpp"
#include "kernels/engine/launch.hpp"

namespace gridswarm::testing {

using Point = std::vector<double>;

struct Landscape {
  Point low;
  Point high;
  std::function<double(const Point&)> objective;
};

struct Record {
  std::vector<Point> trials;  ///< In the order of phases, and of members within a phase.
  Point solution;
  double best = 0;
  std::int64_t evaluations = 0;
};

/// The portable target evaluates one member at a time, in order, so its problem can be any host code.
struct RecordingProblem {
  static inline const Landscape* landscape = nullptr;
  static inline Record* record = nullptr;

  static double objective(const kernels::portable::Trial& trial) {
    Point& point = record->trials.emplace_back();
    for (int j = 0; j < trial.dimension; ++j) point.push_back(trial.point[j]);
    return landscape->objective(point);
  }
};

inline Record record_search(const Landscape& landscape, Settings settings) {
  namespace portable = kernels::portable;
  const int dimension = static_cast<int>(landscape.low.size());
  settings.runs = 1;
  // The resolved takes only the dimension from this function, and a case may have one unit though no function may.
  search::ResolvedSearch resolved = search::resolve_search(Function{"sphere", std::max(2, dimension)}, settings);
  resolved.dimension = dimension;
  search::SearchProblem problem;
  problem.low = landscape.low;
  problem.high = landscape.high;
  problem.evaluate = [](const kernels::Target& /*target*/) {
    return portable::member_stage<portable::Evaluate<RecordingProblem>>();
  };
  search::JobBuilder builder(resolved, problem, *kernels::cpu_targets().back(), 0);
  kernels::Job& job = builder.job();

  Record record;
  RecordingProblem::landscape = &landscape;
  RecordingProblem::record = &record;
  job.deliver = [&](std::int64_t /*place*/, const double* memory) {
    kernels::RunState state{};
    std::memcpy(&state, memory, sizeof state);
    record.best = state.best;
    record.evaluations = state.evaluations;
    record.solution.assign(memory + job.batch.layout.solution, memory + job.batch.layout.solution + dimension);
  };
  kernels::Supervisor supervisor;
  kernels::run_on_cpu(job, 1, supervisor);
  RecordingProblem::landscape = nullptr;
  RecordingProblem::record = nullptr;
  return record;
}

/// A bowl with its bottom off the centre of a box whose sides all differ.
inline Landscape lopsided_bowl(int dimension) {
  Landscape bowl;
  for (int j = 0; j < dimension; ++j) {
    bowl.low.push_back(-3.0 - j);
    bowl.high.push_back(5.0 + 2 * j);
  }
  bowl.objective = [](const Point& x) {
    double sum = 0;
    for (const double value : x) sum += 0.05 * (value - 1.25) * (value - 1.25);
    return sum;
  };
  return bowl;
}

}  // namespace gridswarm::testing
