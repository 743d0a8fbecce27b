// Our own method for functions; docs/internals/auto.md explains it. No one search is best on every landscape, so a run
// spends its budget on independent restarts of three searches, and ends with a local search from the best point.
#pragma once

#include "kernels/algorithms/matrix_es.hpp"
#include "kernels/algorithms/pool_de.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct AutoFunction : Algorithm {
  static constexpr Description kDescription = {.name = "auto",
                                               .title = "restarts of two adaptive DEs and an ES",
                                               .source = "gridswarm",
                                               .population = 0,
                                               .iterations = 0,
                                               .domain = Domain::kFunction};
  static constexpr Needs kNeeds = {.ranks = true};

  enum class Search { kLshade, kLsrtde, kGlobalEs, kLocalEs };

  struct Restart {
    Search search;
    int number;
    int began;   ///< The first generation that it proposes.
    int length;  ///< The most generations that it may take; 0 before the first restart.
  };

  struct RunState : RunFields {
    Restart& restart = one<Restart>();
    PoolDe de{*this, pool_capacity(shape)};
    MatrixEs es{*this};
  };

  struct MemberState : MemberFields {
    PoolDe::Tried de{*this};
    MatrixEs::Sampled es{*this};
  };

  /// The usual 10,000 D evaluations, but from D = 141 on fewer, so that the work stays about the same.
  static LANE DefaultSize default_size(int dimension) {
    const double evaluations = max(min(1e4 * max(dimension, 10), 2e8 / dimension), 2e4);
    return {.population = 16, .evaluations = static_cast<int64_t>(evaluations)};
  }
  static LANE int archive_entries(const Shape& shape) { return 2 * pool_capacity(shape); }

  static LANE Rule propose(const Member& m) {
    const RunState state{m};
    const MemberState own{m};
    if (m.f_g() == kInfinity) {
      sample_shrinking_box(m);
    } else if (is_de(state.restart.search)) {
      state.de.propose(m, own.de);
    } else {
      state.es.propose(m, own.es);
    }
    return kReplace;
  }

  static LANE void prepare(const Team& run) {
    if (run.f_g() == kInfinity) return;
    const RunState state{run};
    const MemberState tried{run};
    // The first population with a finite value is the first filling of the first pool.
    if (state.restart.length == 0) begin_de(run, state, choose_restart(run, 0, run.t - 1));
    const Restart now = state.restart;
    const int age = run.t - now.began;
    const bool de = is_de(now.search);
    de ? state.de.update(run, tried.de, to_real(age) / now.length) : state.es.update(run, tried.es);

    // A search ends early once it has converged, or is too flat to catch up with the best point.
    const double least = de ? state.de.least() : state.es.least();
    const double spread = de ? state.de.spread() : state.es.spread();
    const double flat = now.search == Search::kLocalEs ? 0 : max(1e-12 * abs(least), 1e-3 * (least - run.f_g()));
    if (age < now.length && (spread > flat || spread == kInfinity)) return;
    const Restart next = choose_restart(run, now.number + 1, run.t);
    is_de(next.search) ? begin_de(run, state, next) : begin_es(run, state, next);
  }

 private:
  /// L-SRTDE starts with one point for this many of its evaluations.
  static constexpr int kEvaluationsPerPoint = 250;

  static LANE bool is_de(Search search) { return search == Search::kLshade || search == Search::kLsrtde; }

  static LANE int pool_capacity(const Shape& shape) {
    constexpr int kMostPoints = 4000;
    return (min(shape.generations / kEvaluationsPerPoint, kMostPoints / shape.population) + 1) * shape.population;
  }

  /// While every value overflows there is nothing to follow. The box shrinks slowly, so that the search proper starts
  /// at the rim of the finite values and is not handed the centre.
  static LANE void sample_shrinking_box(const Member& m) {
    const double reach = 0.5 * (1 - m.t % 100 / 100.0);
    for (int j = 0; j < m.dimension; ++j) m.put(j, m.low[j] + m.span(j) * m.draw.uniform(0.5 - reach, 0.5 + reach));
  }

  /// Too few evaluations for more than two searches.
  static LANE bool has_small_budget(const RunView& run) {
    return to_real(run.generations) * run.population < 2000.0 * run.dimension;
  }

  static LANE Restart choose_restart(const RunView& run, int number, int began) {
    const int left = run.generations + 1 - began;
    const int local = share_of(has_small_budget(run) ? 0.6 : 0.05, run.generations);
    const auto with_share = [&](Search search, double share) {
      return Restart{search, number, began, max(1, min(share_of(share, run.generations), left - local))};
    };
    if (number == 0) return with_share(Search::kLshade, has_small_budget(run) ? 0.4 : 0.12);
    if (left <= local + local / 4) return {Search::kLocalEs, number, began, left};
    if (number == 1) return with_share(Search::kGlobalEs, 0.15);
    if (number == 2) return with_share(Search::kLsrtde, 0.5);
    return number % 6 == 0 ? with_share(Search::kLshade, 0.07) : with_share(Search::kGlobalEs, 0.05);
  }

  static LANE void begin_de(const Team& run, const RunState& state, Restart next) {
    run.once([&] {
      state.restart = next;
      const bool srtde = next.search == Search::kLsrtde;
      const int fillings = share_of(1.0 / (srtde ? kEvaluationsPerPoint : 20 * run.dimension), next.length);
      const int size = min(max(fillings, 1), pool_capacity(state.shape) / run.population) * run.population;
      // The first search changes about three coordinates at a time, which is what a separable function needs.
      const double crossover = srtde ? 1 : next.number == 0 ? min(0.1, 3.0 / run.dimension) : 0.8;
      state.de.begin(srtde ? PoolDe::Variant::kLsrtde : PoolDe::Variant::kLshade, size, crossover);
    });
  }

  static LANE void begin_es(const Team& run, const RunState& state, Restart next) {
    run.once([&] { state.restart = next; });
    MatrixEs::Start start = MatrixEs::Start::kAnywhere;
    double sigma = 0.25;
    if (next.search == Search::kLocalEs) {
      start = MatrixEs::Start::kBest;
      sigma = has_small_budget(run) ? 0.05 : 1e-4;
    } else if (next.number > 1) {
      // A small step size finds narrow basins that a large one averages away.
      ScalarDraws draw = run.draws(0);
      sigma *= exp(draw.uniform(-4, 0));
      if (draw.chance(0.5)) start = MatrixEs::Start::kFarSide;
    }
    state.es.begin(run, start, sigma);
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
