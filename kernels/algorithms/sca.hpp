// Numbers in parentheses are the equations of Ye et al. 2024.
#pragma once

#include "kernels/algorithms/algorithm.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct Sca : Algorithm {
  enum { kA };

  static Description describe() {
    return {.name = "sca",
            .title = "Sine cosine",
            .source = "Mirjalili 2016",
            .population = 30,
            .iterations = 500,
            .parameters = {{"a", 2, 0, 100, "first amplitude of the step"}}};
  }

  static Needs needs(const Shape& /*shape*/) { return {.in_place = true}; }

  /// (1, 2). A cosine is the sine a quarter of a turn on.
  static LANE Real step(const Member& m, int j, Mask sine, double amplitude) {
    const Real wave = sin_pi(m.draw.uniform(0, 2) + select(sine, 0.0, 0.5));
    return amplitude * wave * abs(m.draw.uniform(0, 2) * m.g[j] - m.x[j]);
  }

  static LANE Rule propose(const Member& m) {
    const double amplitude = m.parameter(kA) * (1 - m.tau());
    for (int j = 0; j < m.dimension; ++j) {
      const Mask sine = m.draw.chance(0.5);
      m.put(j, m.x[j] + step(m, j, sine, amplitude));
    }
    return kReplace;
  }
};

struct Isca : Sca {
  static Description describe() {
    return {.name = "isca",
            .title = "Improved sine cosine",
            .source = "Ye et al. 2024",
            .population = 30,
            .iterations = 500,
            .parameters = {{"a", 2, 0, 100, "first amplitude of the step"}}};
  }

  static LANE Rule propose(const Member& m) {
    const double amplitude = m.parameter(kA) * (1 - m.tau());
    const Real levy = m.draw.levy();
    for (int j = 0; j < m.dimension; ++j) {
      const Real x = m.x[j];
      const Mask sine = m.draw.chance(0.5);
      const Real e = exp(m.span(j) > 0 ? (2.0 * x - m.low[j] - m.high[j]) / m.span(j) : Real(0.0));
      const Real sinh_or_cosh = 0.5 * (e + select(sine, -1.0, 1.0) / e);
      m.put(j, levy * x + sinh_or_cosh * step(m, j, sine, amplitude));  // (10, 11)
    }
    return kReplace;
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
