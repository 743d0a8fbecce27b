#pragma once

#include "kernels/algorithms/algorithm.hpp"
#include "kernels/engine/differential.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct De : Algorithm {
  enum { kF, kCr };

  static constexpr Description kDescription = {
      .name = "de",
      .title = "Differential evolution, rand/1/bin",
      .source = "Storn and Price 1997",
      .population = 50,
      .iterations = 1000,
      .parameters = {{"F", 0.5, 0, 2, "weight of the difference"}, {"CR", 0.9, 0, 1, "crossover rate"}}};

  static constexpr Needs kNeeds = {.mutants = true};

  static LANE Rule propose(const Member& m) {
    const Index a = m.other();
    const Index b = m.other_than(a);
    const Index c = m.other_than(a, b);
    binomial_crossover(m, Mutant(m, a, m.parameter(kF), b, c), m.parameter(kCr));
    return kGreedy;
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
