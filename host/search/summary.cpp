#include "host/search/summary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridswarm::search {

std::optional<Summary> summarise(std::vector<double> values) {
  if (values.empty()) return std::nullopt;
  std::ranges::sort(values);
  const std::size_t n = values.size();
  Summary summary{values.front(), values.front(), values[n / 2], values.back(), 0};
  if (summary.best == summary.worst) return summary;
  if (n % 2 == 0) summary.median = std::midpoint(values[n / 2 - 1], values[n / 2]);
  const double range = summary.worst - summary.best;
  if (std::isinf(range)) {
    summary.mean = summary.std = range;
    return summary;
  }
  // Scaled to [0, 1], so that results near 1e-300 or 1e300 can be squared.
  for (double& value : values) value = (value - summary.best) / range;
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(n);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  summary.mean = summary.best + mean * range;
  summary.std = range * std::sqrt(squares / static_cast<double>(n - 1));
  return summary;
}

std::optional<Summary> summarise_all(const std::vector<Run>& runs) {
  std::vector<double> objectives(runs.size());
  std::ranges::transform(runs, objectives.begin(), &Run::objective);
  return summarise(std::move(objectives));
}

Summary less(const Summary& summary, double amount) {
  return {summary.best - amount, summary.mean - amount, summary.median - amount, summary.worst - amount, summary.std};
}

}  // namespace gridswarm::search
