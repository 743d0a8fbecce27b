#pragma once

#include "kernels/algorithms/algorithm.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct Gwo : Algorithm {
  static constexpr int kLeaders = 3;

  static constexpr Description kDescription = {.name = "gwo",
                                               .title = "Grey wolf optimiser",
                                               .source = "Mirjalili, Mirjalili and Lewis 2014",
                                               .population = 30,
                                               .iterations = 500};

  static constexpr Needs kNeeds = {.in_place = true};

  /// One coordinate of the leaders alpha, beta and delta.
  struct LeaderCoordinate {
    double of[kLeaders];
    double mean;
  };

  struct RunState : RunFields {
    LeaderCoordinate* leaders = array<LeaderCoordinate>(shape.dimension);
    double* leader_f = array(kLeaders);
  };

  /// Members that are better than a leader take its place.
  static LANE void prepare(const Team& run) {
    const RunState state{run};
    double f[kLeaders];
    int source[kLeaders];  // A member, or -1 - k for the old leader k.
    UNROLL for (int place = 0; place < kLeaders; ++place) {
      f[place] = run.t == 1 ? kNan : state.leader_f[place];  // Any member beats a NaN.
      source[place] = -1 - place;
    }
    bool changed = false;
    for (int member = 0; member < run.population; ++member) {
      const double value = run.objectives()[member];
      if (f[kLeaders - 1] <= value) continue;
      changed = true;
      UNROLL for (int place = kLeaders - 1; place >= 0; --place) {
        if (f[place] <= value) break;
        if (place + 1 < kLeaders) {
          f[place + 1] = f[place];
          source[place + 1] = source[place];
        }
        f[place] = value;
        source[place] = member;
      }
    }
    if (!changed) return;
    const Points x = run.points();
    run.each(run.dimension, [&](int j) {
      LeaderCoordinate next;
      UNROLL for (int place = 0; place < kLeaders; ++place) {
        next.of[place] = source[place] < 0 ? state.leaders[j].of[-1 - source[place]] : x.at(source[place], j);
      }
      next.mean = (next.of[0] + next.of[1] + next.of[2]) / kLeaders;
      state.leaders[j] = next;
    });
    run.once([&] { UNROLL for (int place = 0; place < kLeaders; ++place) state.leader_f[place] = f[place]; });
  }

  /// The mean over the leaders of leader - A |C leader - x|, with A between -a and a, and C between 0 and 2.
  /// A is as likely to have either sign, so the distance may keep its own.
  static LANE Rule propose(const Member& m) {
    const double a = 2 * (1 - m.tau());
    const Real scale = -a / kLeaders;
    const RunState state{m};
    using CoordinateDraws = Uniforms<2 * kLeaders, 10>;
    m.draw.for_each_coordinate<CoordinateDraws>(m.dimension, [&](int j, CoordinateDraws draw) {
      const LeaderCoordinate& leaders = state.leaders[j];
      const Real x = m.x[j];
      Real sum;
      UNROLL for (int place = 0; place < kLeaders; ++place) {
        const Real distance = fma(draw.uniform(-2, 0), leaders.of[place], x);
        const Real stride = draw.uniform(-1, 1);
        sum = place == 0 ? stride * distance : fma(stride, distance, sum);
      }
      m.put_finite(j, fma(scale, sum, Real(leaders.mean)));
    });
    return kReplace;
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
