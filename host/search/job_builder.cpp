#include "host/search/job_builder.hpp"

#include <algorithm>

#include "host/search/single_limits.hpp"
#include "kernels/backends/layout.hpp"
#include "kernels/backends/steps.hpp"

namespace gridswarm::search {
namespace {

/// From the start to the last generation, closer together early on, where a curve falls fastest.
std::vector<int> sample_generations(int generations, int points) {
  if (points == 0) return {};
  if (points == 1 || generations == 0) return {generations};
  const int last = std::min(points - 1, generations);
  std::vector<int> samples;
  for (int k = 0; k <= last; ++k) {
    const double share = static_cast<double>(k) / last;
    samples.push_back(k + static_cast<int>(share * share * (generations - last)));
  }
  return samples;
}

}  // namespace

JobBuilder::JobBuilder(const ResolvedSearch& resolved, const SearchProblem& problem, const kernels::Target& target,
                       int curve_points) {
  using kernels::Domain;
  const kernels::AlgorithmEntry& algorithm = *resolved.algorithm;
  const kernels::Shape shape = resolved.shape();

  kernels::Batch& batch = job_.batch;
  batch.runs = static_cast<int>(resolved.settings.runs);
  batch.first_run = static_cast<std::uint32_t>(resolved.settings.first_run);
  batch.seed = resolved.settings.seed;
  batch.population = shape.population;
  batch.dimension = shape.dimension;
  batch.generations = problem.is_solved ? 0 : shape.generations;
  std::ranges::copy(resolved.parameters, batch.parameters);

  batch.low = batch.native_low = problem.low.data();
  batch.high = batch.native_high = problem.high.data();
  if (const std::optional<Objective> against = resolved.settings.against) {
    batch.second_objective =
        against == Objective::kLoss ? kernels::SecondObjective::kLoss : kernels::SecondObjective::kEmission;
  }
  // A method that reads the cost curves, or reports its members, works in MW. Scaling would not change its moves.
  const Domain domain = algorithm.description.domain;
  batch.unit_coordinates = resolved.settings.coordinates == Coordinates::kUnit && domain != Domain::kDispatch &&
                           domain != Domain::kDay && !resolved.settings.against;
  batch.map_repairs_back = batch.unit_coordinates && algorithm.keeps_repaired_unit_points(shape);
  starting_points_ = problem.starting_points;
  batch.starting_points = starting_points_.data();
  batch.starting_point_count = static_cast<int>(starting_points_.size()) / shape.dimension;
  if (batch.unit_coordinates) {
    for (std::size_t k = 0; k < starting_points_.size(); ++k) {
      const double low = problem.low[k % shape.dimension];
      const double span = problem.high[k % shape.dimension] - low;
      starting_points_[k] = span > 0 ? (starting_points_[k] - low) / span : 0;
    }
    unit_low_.assign(shape.dimension, 0);
    unit_high_.assign(shape.dimension, 1);
    batch.low = unit_low_.data();
    batch.high = unit_high_.data();
  }
  batch.problem = problem.data.data();
  batch.problem_count = problem.blocks;
  batch.problem_stride = problem.blocks > 1 ? problem.data.size() / problem.blocks : 0;
  job_.problem_bytes = problem.data.size() * sizeof(double);

  curve_generations_ = sample_generations(shape.generations, curve_points);
  batch.curve_generations = curve_generations_.data();
  batch.curve_points = static_cast<int>(curve_generations_.size());

  if (resolved.settings.precision == Precision::kSingle) in_singles_.emplace(resolved, problem, batch);
  const kernels::Target& used = in_singles_ ? target.in_singles() : target;
  const kernels::StateSizes state = algorithm.state_sizes(shape);
  if (in_singles_) require_size_in_singles(shape, state, problem.scratch_rows);
  batch.layout = kernels::lay_out(batch, algorithm.needs, state, problem.scratch_rows, used);
  kernels::add_steps(job_, algorithm, shape, problem.kind, used);
}

}  // namespace gridswarm::search
