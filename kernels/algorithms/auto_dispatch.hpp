// Our own method for dispatch; docs/internals/auto.md explains it. The population searches over which valve point, fuel
// and range each unit takes, and every trial is then moved to equal incremental cost.
#pragma once

#include "kernels/algorithms/algorithm.hpp"
#include "kernels/dispatch/equalise.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct AutoDispatch : Algorithm {
  static constexpr Description kDescription = {.name = "auto",
                                               .title = "Price-guided evolution, settled by equal incremental cost",
                                               .source = "gridswarm",
                                               .population = 32,
                                               .iterations = 500,
                                               .domain = Domain::kDispatch,
                                               .revision = 2};

  struct RunState : RunFields {
    double& last_best = number();
    int& stalled_generations = one<int>();
  };

  static LANE int scratch_rows(const Shape& shape) {
    return (kLossScratchRows + IncrementalCostStep::kRows) * shape.dimension;
  }

  /// A population that has stopped improving is likelier to find something better by starting afresh.
  static LANE void prepare(const Team& run) {
    const double cheapest = run.objectives()[Team::arg_min(run.objectives(), run.population)];
    run.once([&] {
      const RunState state{run};
      const bool fresh = run.t == 1 || must_restart(run);
      const bool improved = fresh || cheapest < state.last_best - kLeastRelativeGain * abs(cheapest);
      if (improved) state.last_best = cheapest;
      state.stalled_generations = improved ? 0 : state.stalled_generations + 1;
    });
  }

  static LANE Rule propose(const Member& m) {
    if (must_restart(m)) return start(m);
    const System system(m.problem());
    const Mask explores = m.draw.chance(0.9);
    vary(m, system, explores);
    equalise_incremental_costs(m, system, explores);
    return kGreedy;
  }

 private:
  static constexpr double kLeastRelativeGain = 1e-10;

  static LANE bool must_restart(const RunView& run) {
    return RunState{run}.stalled_generations >= 15 + 2 * run.dimension;
  }

  /// Between `least` and 1, evenly in the logarithm.
  static LANE Real log_uniform(const Member& m, double least) { return exp(m.draw.uniform(rough_log(least), 0)); }

  /// One of the unit's candidate outputs whose reduced cost is at most `tolerated`.
  static LANE Real pick_candidate(const System& system, int j, Real tolerated, Real choice) {
    const UnitRow& unit = system.units[j];
    const double* reduced_costs = system.array<double>(system.table.reduced_costs) + unit.first_candidate;
    Real count = 1.0;
    for (int k = 1; k < unit.candidate_count && any(reduced_costs[k] <= tolerated); ++k) {
      count = select(reduced_costs[k] <= tolerated, count + 1.0, count);
    }
    return gather(system.array<double>(system.table.candidate_outputs) + unit.first_candidate,
                  to_index(floor(choice * count)));
  }

  static LANE void vary(const Member& m, const System& system, Mask explores) {
    const Index a = m.other();
    const Partner xa = m.x_of(a);
    const Partner xb = m.x_of(m.other_than(a));
    const Mask recombines = m.draw.chance(0.5);
    const Mask copies = m.draw.chance(0.5);
    const Real crossover = m.draw.uniform();
    const Real candidate_share = 1.5 * log_uniform(m, 1 / sqrt(to_real(m.dimension)));
    // The reduced costs of a better dispatch add up to less than this member's duality gap.
    const Real temperature = abs(m.f() - system.table.prices.dual_value) * log_uniform(m, 0x1p-6);
    const Mask jumps = m.draw.chance(0.3);
    const Index jumping_unit = m.draw.below(m.dimension);
    const Real landing = m.draw.uniform();
    // Under an emission cap two units may stand between corners, and snapping would keep only one.
    const Mask snaps = m.draw.chance(system.table.has_cap ? 0.5 : 0.9) && explores;
    for (int j = 0; j < m.dimension; ++j) {
      const Real selector = m.draw.uniform();
      const Real u = m.draw.uniform();
      const Real choice = m.draw.uniform();
      const Real x = m.x[j];
      const Real donor = xa[j];
      const Real recombined = select(selector < crossover, select(copies, donor, x + (donor - xb[j])), x);
      const Real priced =
          select(selector < candidate_share, pick_candidate(system, j, temperature * -rough_log(u), choice), x);
      const Real varied =
          select(jumps && jumping_unit == j, fma(landing, m.span(j), m.low[j]), select(recombines, recombined, priced));
      const Real p = select(explores, varied, x);
      m.y.set(j, select(snaps, system.nearest_corner(j, p), system.nearest_allowed(j, p)));
    }
  }

  static LANE void equalise_incremental_costs(const Member& m, const System& system, Mask explores) {
    const DispatchTable& table = system.table;
    const Mask one_unit_first = m.draw.chance(0.75);
    // Nearly linear models make long steps, but two prices cannot be found for them in a few rounds.
    const Real least_curvature = table.has_cap ? 2.0 * log_uniform(m, 0x1p-6) : 0.1 * log_uniform(m, 0x1p-17);
    // The step ignores how one unit's output changes the losses of another, so it can overshoot.
    const Real damping = table.has_loss ? max(m.draw.uniform(-2, 4), Real(1.0)) : Real(1.0);

    const Column scratch = m.scratch().column(m.first);
    Balance balance(system, m.y, scratch);
    IncrementalCostStep equal_cost(system, m.y, scratch.from(kLossScratchRows * m.dimension));
    if (table.has_fine_curves) {
      const Mask smooth = m.draw.chance(0.5) && explores;
      equal_cost.step(balance, least_curvature, 1.0, smooth);
      for (int j = 0; j < m.dimension; ++j) m.y.set_where(smooth, j, system.nearest_corner(j, m.y[j]));
      balance.measure();
    }
    balance.give_to_cheapest(one_unit_first, table.prices.emission_price);
    for (int steps = table.has_cap ? 3 : 1; steps > 0; --steps) {
      equal_cost.step(balance, least_curvature, damping, false);
      balance.measure();
    }
    balance.give_to_cheapest(true, table.prices.emission_price);
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
