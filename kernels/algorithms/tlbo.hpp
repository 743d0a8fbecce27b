#pragma once

#include "kernels/algorithms/algorithm.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct Tlbo : Algorithm {
  enum { kTeach, kLearn };

  static constexpr Description kDescription = {.name = "tlbo",
                                               .title = "Teaching-learning-based optimisation",
                                               .source = "Rao, Savsani and Vakharia 2011",
                                               .population = 30,
                                               .iterations = 1000,
                                               .evaluations_per_generation = "2 N"};

  static constexpr Needs kNeeds = {.mean = true};
  static LANE int phase_count(const Shape& /*shape*/) { return 2; }

  static LANE Rule propose(const Member& m) { return m.phase.kind == kTeach ? teach(m) : learn(m); }

  static LANE Rule teach(const Member& m) {
    const Real factor = m.draw.whole(1, 2);
    for (int j = 0; j < m.dimension; ++j) m.put(j, m.x[j] + m.draw.uniform() * (m.g[j] - factor * m.mean()[j]));
    return kGreedy;
  }

  static LANE Rule learn(const Member& m) {
    const Index k = m.other();
    const Partner peer = m.x_of(k);
    const Real toward = select(m.f_of(k) < m.f(), 1.0, -1.0);
    for (int j = 0; j < m.dimension; ++j) m.put(j, m.x[j] + m.draw.uniform() * toward * (peer[j] - m.x[j]));
    return kGreedy;
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
