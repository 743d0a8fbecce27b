// Our own method for functions; docs/internals/auto.md explains it. No one search is best on every landscape, so a run
// spends its budget on a series of independent episodes of three kinds, and ends by polishing the best point.
#pragma once

#include <algorithm>

#include "kernels/algorithms/matrix_es.hpp"
#include "kernels/algorithms/pool_de.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct AutoFunction : Algorithm {
  enum Kind : int { kPatient, kSweeping, kScout, kPolish };

  struct Episode {
    Kind kind;
    int number;
    int began;  ///< The first generation that it proposes.
    int length;
  };

  static Description describe() {
    return {.name = "auto",
            .title = "restarts of two adaptive DEs and an ES",
            .source = "gridswarm",
            .population = 0,
            .iterations = 0,
            .domain = Domain::kFunction};
  }

  /// The usual 10,000 D evaluations, but from D = 141 on fewer, so that the work stays about the same.
  static Size default_size(int dimension) {
    const double evaluations = std::max(std::min(1e4 * std::max(dimension, 10), 2e8 / dimension), 2e4);
    return {.population = 16, .evaluations = static_cast<std::int64_t>(evaluations)};
  }

  static LANE Needs needs(const Shape& shape) {
    const int capacity = pool_capacity(shape.population, shape.generations);
    return {.ranks = true,
            .member_state_rows = max(PoolDe::kMemberRows, MatrixEs::member_rows(shape.dimension)),
            .run_state_values = kOwnValues + max(PoolDe::state_values(capacity, shape.population),
                                                 MatrixEs::state_values(shape.dimension, shape.population)),
            .archive_members = 2 * capacity};
  }

  static LANE Rule propose(const Member& m) {
    if (m.f_g() == kInfinity) {
      look_inward(m);
    } else {
      uses_pool(episode(m).kind) ? pool(m).propose(m) : strategy(m).propose(m);
    }
    return kReplace;
  }

  static LANE void prepare(const Team& run) {
    if (run.f_g() == kInfinity) return;
    // The first population with a finite value is the first filling of the first pool.
    if (episode(run).length == 0) begin_pool(run, plan(run, 0, run.t - 1));
    const Episode now = episode(run);
    const int age = run.t - now.began;
    const bool pooled = uses_pool(now.kind);
    pooled ? pool(run).digest(run, to_real(age) / now.length) : strategy(run).digest(run);

    // An episode ends early once it has converged, or is too flat to catch up with the best point.
    const double least = pooled ? pool(run).least() : strategy(run).least();
    const double spread = pooled ? pool(run).spread() : strategy(run).spread();
    const double flat = now.kind == kPolish ? 0 : max(1e-12 * abs(least), 1e-3 * (least - run.f_g()));
    if (age < now.length && (spread > flat || spread == kInfinity)) return;
    const Episode next = plan(run, now.number + 1, run.t);
    uses_pool(next.kind) ? begin_pool(run, next) : begin_strategy(run, next);
  }

 private:
  static constexpr int kOwnValues = sizeof(Episode) / sizeof(double);
  /// A sweeping pool starts with one point for this many of its evaluations.
  static constexpr int kEvaluationsPerPoint = 250;

  static LANE bool uses_pool(Kind kind) { return kind == kPatient || kind == kSweeping; }
  static LANE Episode& episode(const RunView& run) { return *reinterpret_cast<Episode*>(run.run_state()); }
  static LANE MatrixEs strategy(const RunView& run) { return {run.run_state() + kOwnValues, run}; }
  static LANE PoolDe pool(const RunView& run) {
    return {run.run_state() + kOwnValues, pool_capacity(run.population, run.generations)};
  }

  static LANE int pool_capacity(int population, int generations) {
    constexpr int kMostPoints = 4000;
    return (min(generations / kEvaluationsPerPoint, kMostPoints / population) + 1) * population;
  }

  /// While every value overflows there is nothing to follow. The box shrinks slowly, so that the search proper starts
  /// at the rim of the finite values and is not handed the centre.
  static LANE void look_inward(const Member& m) {
    const double reach = 0.5 * (1 - m.t % 100 / 100.0);
    for (int j = 0; j < m.dimension; ++j) m.put(j, m.low[j] + m.span(j) * m.draw.uniform(0.5 - reach, 0.5 + reach));
  }

  /// Too few evaluations for more than two episodes.
  static LANE bool is_tight(const RunView& run) {
    return to_real(run.generations) * run.population < 2000.0 * run.dimension;
  }

  static LANE Episode plan(const RunView& run, int number, int began) {
    const int left = run.generations + 1 - began;
    const int polish = share_of(is_tight(run) ? 0.6 : 0.05, run.generations);
    const auto with_share = [&](Kind kind, double share) {
      return Episode{kind, number, began, max(1, min(share_of(share, run.generations), left - polish))};
    };
    if (number == 0) return with_share(kPatient, is_tight(run) ? 0.4 : 0.12);
    if (left <= polish + polish / 4) return {kPolish, number, began, left};
    if (number == 1) return with_share(kScout, 0.15);
    if (number == 2) return with_share(kSweeping, 0.5);
    return number % 6 == 0 ? with_share(kPatient, 0.07) : with_share(kScout, 0.05);
  }

  static LANE void begin_pool(const Team& run, Episode next) {
    run.once([&] {
      episode(run) = next;
      const bool sweeping = next.kind == kSweeping;
      const int fillings = share_of(1.0 / (sweeping ? kEvaluationsPerPoint : 20 * run.dimension), next.length);
      const int size = min(max(fillings, 1), pool_capacity(run.population, run.generations) / run.population);
      // The first pool changes about three coordinates at a time, which is what a separable function needs.
      const double crossover = sweeping ? 1 : next.number == 0 ? min(0.1, 3.0 / run.dimension) : 0.8;
      pool(run).begin(sweeping, size * run.population, crossover);
    });
  }

  static LANE void begin_strategy(const Team& run, Episode next) {
    run.once([&] { episode(run) = next; });
    MatrixEs::Start start = MatrixEs::Start::kAnywhere;
    double sigma = 0.25;
    if (next.kind == kPolish) {
      start = MatrixEs::Start::kBest;
      sigma = is_tight(run) ? 0.05 : 1e-4;
    } else if (next.number > 1) {
      // Narrow scouts fall into basins that wide ones average away.
      ScalarDraws draw = run.draws(0);
      sigma *= exp(draw.uniform(-4, 0));
      if (draw.chance(0.5)) start = MatrixEs::Start::kFarSide;
    }
    strategy(run).begin(run, start, sigma);
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
