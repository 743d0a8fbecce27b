#pragma once

#include "kernels/algorithms/algorithm.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct Pso : Algorithm {
  enum { kW, kC1, kC2, kVMax };

  static Description describe() {
    return {.name = "pso",
            .title = "Particle swarm with constriction",
            .source = "Kennedy and Eberhart 1995; Clerc and Kennedy 2002",
            .population = 50,
            .iterations = 1000,
            .parameters = {{"w", 0.729, 0, 2, "constriction factor"},
                           {"c1", 2, 0, 10, "pull toward the member's own best"},
                           {"c2", 2, 0, 10, "pull toward the run's best"},
                           {"v_max", 0.2, 0, 10, "speed limit, as a share of the range"}}};
  }

  static Needs needs(const Shape& shape) { return {.in_place = true, .member_state_rows = 2 * shape.dimension + 1}; }

  static LANE Rule propose(const Member& m) {
    const Column velocity = m.own_state();
    const Column own_best = velocity.from(m.dimension);
    const Column own_best_f = own_best.from(m.dimension);
    const Mask improved = m.f() < own_best_f[0] || m.t == 1;
    own_best_f.set_where(improved, 0, m.f());

    const double w = m.parameter(kW);
    const double c1 = m.parameter(kC1);
    const double c2 = m.parameter(kC2);
    const double v_max = m.parameter(kVMax);
    m.draw.deal<1>(m.dimension, [&](int j, const Word* words) {
      const Real x = m.x[j];
      const Real best = select(improved, x, own_best[j]);
      const Real own_pull = uniform_part<2>(words[0], 0, 0, c1);
      const Real social_pull = uniform_part<2>(words[0], 1, 0, c2);
      const Real low = in_turn(m.low[j]);
      const Real high = in_turn(m.high[j]);
      const Real limit = v_max * (high - low);
      const Real v = clamp(w * fma(social_pull, m.g[j] - x, fma(own_pull, best - x, velocity[j])), -limit, limit);
      own_best.set(j, best);
      velocity.set(j, v);
      m.y.set(j, clamp(x + v, low, high));
    });
    return kReplace;
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
