// One run of `minimize` on an objective of the test's own, with a record of every point that was evaluated.
#pragma once

#include <functional>
#include <vector>

#include "gridswarm/minimize.hpp"

namespace gridswarm::testing {

using Point = std::vector<double>;

struct Landscape {
  Point low;
  Point high;
  std::function<double(const Point&)> objective;
};

/// What one call of the objective was given, in the order of the members, and what it answered.
struct RecordedPhase {
  std::vector<Point> trials;
  std::vector<double> values;
};

struct Recording {
  std::vector<RecordedPhase> phases;
  Settings settings;  ///< With every default filled in.
  Run run;            ///< Its curve has a point for the start and for each generation.

  [[nodiscard]] std::vector<Point> trials() const {
    std::vector<Point> all;
    for (const RecordedPhase& phase : phases) all.insert(all.end(), phase.trials.begin(), phase.trials.end());
    return all;
  }
};

inline Recording record_search(const Landscape& landscape, Settings settings) {
  const std::size_t dimension = landscape.low.size();
  auto objective = landscape.objective;  // A copy, so that one that counts its calls starts afresh.
  Recording recording;
  const auto record = [&](std::span<const double> points, std::span<double> values) {
    RecordedPhase& phase = recording.phases.emplace_back();
    for (std::size_t k = 0; k < values.size(); ++k) {
      const auto point = points.subspan(k * dimension, dimension);
      values[k] = objective(phase.trials.emplace_back(point.begin(), point.end()));
    }
    phase.values.assign(values.begin(), values.end());
  };
  settings.runs = 1;
  const Execution execution{.threads = 1, .curve_points = static_cast<int>(settings.iterations.value_or(0)) + 1};
  const Result result = minimize(record, {landscape.low, landscape.high}, settings, execution);
  recording.settings = result.settings;
  recording.run = result.runs.at(0);
  return recording;
}

/// A bowl with its bottom off the centre of a box whose sides all differ.
inline Landscape lopsided_bowl(int dimension) {
  Landscape bowl;
  for (int j = 0; j < dimension; ++j) {
    bowl.low.push_back(-3.1 - j);
    bowl.high.push_back(5.2 + 2 * j);
  }
  bowl.objective = [](const Point& x) {
    double sum = 0;
    for (const double value : x) sum += 0.05 * (value - 1.25) * (value - 1.25);
    return sum;
  };
  return bowl;
}

}  // namespace gridswarm::testing
