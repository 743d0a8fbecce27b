#include "host/search/starting_points.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "gridswarm/dispatch.hpp"
#include "host/case/outputs.hpp"
#include "host/text/message.hpp"

namespace gridswarm::search {
namespace {

/// The search sees all the wind farms of a period as one output.
std::vector<double> with_farms_joined(const Case& system, std::span<const double> solutions) {
  const std::size_t outputs = outputs_per_period(system);
  const std::size_t units = system.units.size();
  std::vector<double> points;
  for (; !solutions.empty(); solutions = solutions.subspan(outputs)) {
    points.insert(points.end(), solutions.begin(), solutions.begin() + std::ssize(system.units));
    const std::span<const double> farms = solutions.subspan(units, outputs - units);
    if (!farms.empty()) points.push_back(std::accumulate(farms.begin(), farms.end(), 0.0));
  }
  return points;
}

}  // namespace

void add_starting_points(SearchProblem& problem, const Case* system, const Settings& settings) {
  const std::vector<double>& given = settings.start;
  if (given.empty()) return;
  const Message start = text::setting("start");
  const std::size_t dimension = problem.low.size();
  const std::size_t size = system != nullptr ? system->demand.size() * outputs_per_period(*system) : dimension;
  if (given.size() % size != 0) {
    throw InputError(text::compose("{} has {} numbers, but each solution has {}", start, given.size(), size));
  }
  const auto count = static_cast<std::int64_t>(given.size() / size);
  if (count > settings.population.value_or(count)) {
    throw InputError(text::compose("{} has {} solutions, but a run has only {} members; raise {}", start, count,
                                   *settings.population, text::setting("population")));
  }
  if (!std::ranges::all_of(given, [](double value) { return std::isfinite(value); })) {
    throw InputError(text::compose("{} must have only finite numbers", start));
  }

  const std::vector<double> found = std::move(problem.starting_points);
  problem.starting_points =
      system != nullptr && !cases::has_grid_features(*system) ? with_farms_joined(*system, given) : given;
  const std::vector<double>& low = problem.own != nullptr ? problem.own->bounds.low : problem.low;
  const std::vector<double>& high = problem.own != nullptr ? problem.own->bounds.high : problem.high;
  for (std::size_t k = 0; k < problem.starting_points.size(); ++k) {
    const std::size_t j = k % dimension;
    double& value = problem.starting_points[k];
    if (system == nullptr && (value < low[j] || value > high[j])) {
      throw InputError(
          text::compose("{} has {} for x[{}], outside its bounds from {} to {}", start, value, j, low[j], high[j]));
    }
    value = std::clamp(value, problem.low[j], problem.high[j]);
  }
  if (count < settings.population.value_or(count))
    problem.starting_points.insert(problem.starting_points.end(), found.begin(), found.end());
}

}  // namespace gridswarm::search
