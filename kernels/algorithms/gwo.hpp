#pragma once

#include "kernels/algorithms/algorithm.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct Gwo : Algorithm {
  static constexpr int kLeaders = 3;

  static Description describe() {
    return {.name = "gwo",
            .title = "Grey wolf optimiser",
            .source = "Mirjalili, Mirjalili and Lewis 2014",
            .population = 30,
            .iterations = 500};
  }

  /// For each coordinate the run keeps the leaders' values, best first, and their mean; after the last, their
  /// objectives.
  static constexpr int kRow = kLeaders + 1;

  static Needs needs(const Shape& shape) {
    return {.in_place = true, .run_state_values = kRow * (shape.dimension + 1)};
  }

  /// Members that are better than a leader take its place.
  static LANE void prepare(const Team& run) {
    const double* old_f = run.run_state() + kRow * run.dimension;
    double f[kLeaders];
    int source[kLeaders];  // A member, or -1 - k for the old leader k.
    UNROLL for (int place = 0; place < kLeaders; ++place) {
      f[place] = run.t == 1 ? __builtin_nan("") : old_f[place];  // Any member beats a NaN.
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
    run.each(run.dimension + 1, [&](int j) {
      double* row = run.run_state() + kRow * j;
      double leaders[kLeaders];
      UNROLL for (int place = 0; place < kLeaders; ++place) {
        leaders[place] = j == run.dimension  ? f[place]
                         : source[place] < 0 ? row[-1 - source[place]]
                                             : x.at(source[place], j);
      }
      UNROLL for (int place = 0; place < kLeaders; ++place) row[place] = leaders[place];
      row[kLeaders] = (leaders[0] + leaders[1] + leaders[2]) / kLeaders;
    });
  }

  /// The mean over the leaders of leader - A |C leader - x|, with A between -a and a, and C between 0 and 2.
  /// A is as likely to have either sign, so the distance may keep its own.
  static LANE Rule propose(const Member& m) {
    const double a = 2 * (1 - m.tau());
    const Real scale = -a / kLeaders;
    const double* rows = m.run_state();
    m.draw.deal<2>(m.dimension, [&](int j, const Word* words) {
      const double* row = rows + kRow * j;
      const Real x = m.x[j];
      Real sum;
      UNROLL for (int place = 0; place < kLeaders; ++place) {
        const Real distance = fma(uniform_part<3>(words[0], place, -2, 0), row[place], x);
        const Real stride = uniform_part<3>(words[1], place, -1, 1);
        sum = place == 0 ? stride * distance : fma(stride, distance, sum);
      }
      m.y.set(j, clamp(fma(scale, sum, Real(row[kLeaders])), m.low[j], m.high[j]));
    });
    return kReplace;
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
