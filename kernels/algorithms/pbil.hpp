// Numbers in parentheses are the equations of Ye et al. 2024.
#pragma once

#include "kernels/algorithms/sca.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct Pbil : Algorithm {
  enum { kElite = Sca::kA + 1, kRate, kInterval };

  static std::vector<Parameter> parameters(double rate, double interval) {
    return {Isca::describe().parameters[Sca::kA],
            {"elite", 0.3, 0, 1, "share of the members that the model learns from"},
            {"rate", rate, 0, 1, "learning rate"},
            {"interval", interval, 1, 1e9, "the model is sampled in every such generation; isca moves in the others",
             true}};
  }

  static Description describe() {
    return {.name = "pbil",
            .title = "Population-based incremental learning",
            .source = "Baluja 1994",
            .population = 30,
            .iterations = 500,
            .parameters = parameters(0.1, 1)};
  }

  /// The run keeps a mean for each coordinate, and then a deviation.
  static Needs needs(const Shape& shape) { return {.ranks = true, .run_state_values = 2 * shape.dimension}; }

  static LANE void prepare(const Team& run) {
    double* mu = run.run_state();
    double* sd = mu + run.dimension;
    const int elite = max(2, share_of(run.parameter(kElite), run.population));
    const double rate = run.parameter(kRate);
    run.each(run.dimension, [&](int j) {
      if (run.t == 1) {
        mu[j] = (run.low[j] + run.high[j]) / 2;
        sd[j] = run.span(j) / sqrt(12.0);
      }
      // Distances from the best member keep their precision in one pass.
      const double best = PointOf::rank(run, 0)[j];
      double sum = 0;
      double squares = 0;
      for (int k = 1; k < elite; ++k) {
        const double distance = PointOf::rank(run, k)[j] - best;
        sum += distance;
        squares += square(distance);
      }
      mu[j] = (1 - rate) * mu[j] + rate * (best + sum / elite);  // (12)
      sd[j] = (1 - rate) * sd[j] + rate * sqrt(max(squares / elite - square(sum / elite), 0.0));
    });
  }

  static LANE Rule propose(const Member& m) {
    if (m.t % to_index(m.parameter(kInterval)) != 0) return Isca::propose(m);
    const double* mu = m.run_state();
    const double* sd = mu + m.dimension;
    for (int j = 0; j < m.dimension; ++j) m.put(j, mu[j] + sd[j] * m.draw.normal());
    return kReplace;
  }
};

struct IscaPbil : Pbil {
  static Description describe() {
    return {.name = "iscapbil",
            .title = "Improved sine cosine with incremental learning",
            .source = "Ye et al. 2024",
            .population = 30,
            .iterations = 500,
            .parameters = parameters(0.5, 10)};
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
