#pragma once

#include "kernels/algorithms/algorithm.hpp"
#include "kernels/engine/mutant.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct De : Algorithm {
  enum { kF, kCr };

  static Description describe() {
    return {.name = "de",
            .title = "Differential evolution, rand/1/bin",
            .source = "Storn and Price 1997",
            .population = 50,
            .iterations = 1000,
            .parameters = {{"F", 0.5, 0, 2, "weight of the difference"}, {"CR", 0.9, 0, 1, "crossover rate"}}};
  }

  static Needs needs(const Shape& /*shape*/) { return {.mutants = true}; }

  static LANE Rule propose(const Member& m) {
    const Index a = m.other();
    const Index b = m.other_than(a);
    const Index c = m.other_than(a, b);
    const Index forced = m.draw.below(m.dimension);
    // A random word tosses four coins. Each trial rounds CR up or down at random, so that a coin's chance is still CR.
    const Index heads = to_index(floor(128 * m.parameter(kCr) + m.draw.uniform()));
    const Mutant mutant(m, a, m.parameter(kF), b, c, m.y);
    const auto cross = [&](int j, Mask chosen) {
      m.y.set(j, select(chosen, clamp(mutant[j], m.low[j], m.high[j]), m.x[j]));
    };
    int j = 0;
    for (; j + 4 <= m.dimension; j += 4) {
      const Word coins = toss_four(m.draw.word(), heads, forced - j);
      UNROLL for (int k = 0; k < 4; ++k) cross(j + k, shows_heads(coins, k));
    }
    if (j < m.dimension) {
      const Word coins = toss_four(m.draw.word(), heads, forced - j);
      for (int k = 0; j + k < m.dimension; ++k) cross(j + k, shows_heads(coins, k));
    }
    return kGreedy;
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
