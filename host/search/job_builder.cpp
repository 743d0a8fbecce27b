#include "host/search/job_builder.hpp"

#include <algorithm>
#include <utility>

namespace gridswarm::search {
namespace {

using namespace kernels;

template <class Count>
Count round_up(Count count, int multiple) {
  return (count + multiple - 1) / multiple * multiple;
}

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

bool has_mirror(const Needs& needs, const CommonStages& common) {
  return needs.mutants && common.mirror.call != nullptr;
}

Layout lay_out(const Batch& batch, const Needs& needs, int problem_scratch_rows, const Target& target) {
  const int padding = target.padding;
  Layout layout{};
  layout.scratch_rows = std::max(needs.scratch_rows, problem_scratch_rows);
  layout.member_state_rows = needs.member_state_rows;
  layout.padded_population = round_up(batch.population, padding);
  layout.padded_archive = round_up(needs.archive_members, padding);
  layout.solution = sizeof(RunState) / sizeof(double);
  layout.curve = layout.solution + batch.dimension;
  layout.result_end = layout.curve + batch.curve_points;

  constexpr int kLineDoubles = 8;
  layout.size = round_up(layout.result_end, kLineDoubles);
  const auto take = [&layout](std::size_t rows, std::size_t columns) {
    return std::exchange(layout.size, round_up(layout.size + rows * columns, kLineDoubles));
  };
  const std::size_t members = layout.padded_population;
  layout.best = take(1, batch.dimension);
  layout.mean = take(needs.mean ? 1 : 0, batch.dimension);
  layout.run_state = take(1, needs.run_state_values);
  layout.objective = take(1, members);
  layout.trial_objective = take(1, members);
  layout.rule = take(1, members);
  layout.accepted = take(1, members);
  layout.rank = take(needs.ranks ? 1 : 0, members);
  layout.order = take(needs.ranks ? 1 : 0, members);
  layout.points = take(batch.dimension, members);
  layout.trials = needs.in_place ? layout.points : take(batch.dimension, members);
  layout.native_trials = batch.unit_coordinates ? take(batch.dimension, members) : layout.trials;
  layout.scratch = take(layout.scratch_rows, members);
  layout.member_state = take(layout.member_state_rows, members);
  layout.archive = take(batch.dimension, layout.padded_archive);
  layout.mirror = take(has_mirror(needs, target.common) ? round_up(batch.dimension, padding) : 0, members);
  return layout;
}

void append_phases(std::vector<Step>& steps, const std::vector<Phase>& phases, const AlgorithmStages& algorithm,
                   Stage evaluate, const CommonStages& common, const Needs& needs, int population) {
  constexpr int kMostToRankByCounting = 1024;
  for (std::size_t k = 0; k < phases.size(); ++k) {
    Phase phase = phases[k];
    phase.index = static_cast<int>(k);
    phase.last = k + 1 == phases.size();
    const auto add = [&](const Stage& stage, bool may_join = false) {
      if (stage.call != nullptr)
        steps.push_back({stage, phase, may_join && stage.per_member && steps.back().stage.per_member});
    };
    add(algorithm.prepare);
    add(algorithm.propose);
    add(evaluate, true);
    add(algorithm.review);
    // A member may be accepted at once if the others do not read its point, or read it in the mirror.
    add(common.accept, needs.in_place || has_mirror(needs, common));
    if (needs.mutants) add(common.mirror);
    add(common.conclude);
    phase.trials = population;
    if (needs.ranks) {
      steps.push_back({population <= kMostToRankByCounting ? common.rank_by_counting : common.rank_by_sorting, phase});
    }
    if (needs.mean) steps.push_back({common.mean, phase});
  }
}

}  // namespace

JobBuilder::JobBuilder(const ResolvedSearch& resolved, const SearchProblem& problem, const Target& target,
                       int curve_points) {
  const CatalogueEntry& algorithm = *resolved.algorithm;
  const Shape shape = resolved.shape();
  const Needs needs = algorithm.needs(shape);
  const std::vector<Phase> start_phases = algorithm.start_phases(shape);
  const std::vector<Phase> phases = algorithm.phases(shape);

  Batch& batch = job_.batch;
  batch.runs = static_cast<int>(resolved.settings.runs);
  batch.first_run = static_cast<std::uint32_t>(resolved.settings.first_run);
  batch.seed = resolved.settings.seed;
  batch.population = shape.population;
  batch.dimension = shape.dimension;
  batch.generations = shape.generations;
  batch.steps_per_generation = static_cast<int>(std::max(start_phases.size(), phases.size()));
  std::ranges::copy(resolved.parameters, batch.parameters);

  batch.low = batch.native_low = problem.low.data();
  batch.high = batch.native_high = problem.high.data();
  // A method that reads the cost curves works in MW, and scaling would not change its moves.
  const Domain domain = algorithm.description.domain;
  batch.unit_coordinates =
      resolved.settings.coordinates == Coordinates::kUnit && domain != Domain::kDispatch && domain != Domain::kDay;
  batch.map_repairs_back = batch.unit_coordinates && !needs.unrepaired_unit_points;
  if (batch.unit_coordinates) {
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
  batch.layout = lay_out(batch, needs, problem.scratch_rows, target);

  const AlgorithmStages stages = target.algorithm(algorithm.place_in_table);
  const Stage evaluate = problem.evaluate(target);
  job_.start.push_back({target.common.begin, {}});
  append_phases(job_.start, start_phases, {.propose = stages.start}, evaluate, target.common, needs, shape.population);
  append_phases(job_.generation, phases, stages, evaluate, target.common, needs, shape.population);
}

}  // namespace gridswarm::search
