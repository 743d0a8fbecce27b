// Dispatches two units afresh over consecutive periods, by dynamic programming. Where costs are concave between
// corners, a best path stays on corners or runs along a ramp from one, so those are the states.
//
// One unit only rises and the other only falls. That loses nothing: the parts of a best path that go up and down are
// independent, and the pair is also drawn the other way round.
//
// With the steps s = 1, 2, ... for the periods, and the costs relative to the schedule as it is,
//
//   path_cost(s, state) = cost(s, state) + min of path_cost(s - 1, before) over the states that the ramps connect.
#pragma once

#include "kernels/day/pair.hpp"
#include "kernels/grid/grid.hpp"
#include "kernels/lanes/draws.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

/// The same for every lane.
struct PairChoice {
  int riser;
  int faller;
  int start;
  int direction;  ///< 1, or -1 to go back in time.
  int length;
  bool riser_leaps;
};

/// What a move adds to the true cost. It never exceeds an emission cap.
struct CostAdjustment {
  double noise = 0;  ///< In each period, the scale of a random cost of moving, which is as often negative.
  bool prices_emission = false;
};

/// What the dynamic programme keeps for one period, in scratch rows.
class PeriodStates {
 public:
  static constexpr int kCorners = 3;
  static constexpr int kStates = 20;

  struct StoredOutputs {
    static constexpr int kRows = 2;
    Column rows;

    [[nodiscard]] LANE PairOutputs outputs() const { return {rows[0], rows[1]}; }
    LANE void set_outputs(PairOutputs outputs) const {
      rows.set(0, outputs.riser);
      rows.set(1, outputs.faller);
    }
  };

  struct State : StoredOutputs {
    static constexpr int kRows = StoredOutputs::kRows + 1;

    /// The least cost of a path that ends here.
    [[nodiscard]] LANE Real path_cost() const { return rows[StoredOutputs::kRows]; }
    LANE void set_path_cost(Real cost) const { rows.set(StoredOutputs::kRows, cost); }
  };

  static constexpr int kRows = (1 + kCorners) * StoredOutputs::kRows + kStates * State::kRows;

  explicit LANE PeriodStates(Column rows) : rows_(rows) {}

  [[nodiscard]] LANE StoredOutputs delivery_factors() const { return {rows_}; }
  [[nodiscard]] LANE StoredOutputs corner(int k) const { return {rows_.from((1 + k) * StoredOutputs::kRows)}; }
  [[nodiscard]] LANE State state(int k) const { return {{corner(kCorners).rows.from(k * State::kRows)}}; }

 private:
  Column rows_;
};

/// Rules out the states of a period that would switch a unit, or strain a coupling row beyond its limits. The pair
/// itself keeps a balance that both units are in.
LANE_CALL void keep_rows(const Day& day, int t, Column p, PairChoice choice, PeriodStates states, int count) {
  const GridPeriod grid(day, t);
  const auto rule_out = [&](int k, Mask lanes) {
    states.state(k).set_path_cost(select(lanes, Real(kInfinity), states.state(k).path_cost()));
  };
  const auto has_one_off = [&](PairOutputs outputs) {
    return grid.is_off(choice.riser, outputs.riser) || grid.is_off(choice.faller, outputs.faller);
  };
  const PairOutputs now = states.state(0).outputs();
  for (int k = 1; k < count; ++k) rule_out(k, has_one_off(now) || has_one_off(states.state(k).outputs()));
  for (int r = 0; count > 1 && r < grid.table.rows; ++r) {
    if (grid.rows[r].quantity == RowQuantity::kOutput &&
        grid.factors(r)[choice.riser] == grid.factors(r)[choice.faller])
      continue;
    const auto terms = [&](PairOutputs outputs) {
      return grid.term(r, choice.riser, outputs.riser) + grid.term(r, choice.faller, outputs.faller);
    };
    const Real sum = grid.sum(r, p, p);  // A row with a loss has been passed over, so nothing is written.
    const Real others = sum - terms(now);
    const Real allowed = max(grid.excess(r, sum), Real(0.0));
    for (int k = 1; k < count; ++k)
      rule_out(k, !(grid.excess(r, others + terms(states.state(k).outputs())) <= allowed));
  }
}

class PairMove {
 public:
  static constexpr int kLongest = 24;
  static constexpr int kScratchRows = (kLongest + 2) * PeriodStates::kRows;
  /// The number of states in each step. The caller holds it, because as a member the array would keep this whole object
  /// out of a GPU's registers.
  using StateCounts = int[kLongest + 2];

  LANE PairMove(const Day& day, Column schedule, Column scratch, StateCounts& counts, const PairChoice& choice,
                CostAdjustment adjustment)
      : day_(day), schedule_(schedule), scratch_(scratch), choice_(choice), adjustment_(adjustment), counts_(counts) {
    const PairRamps forward{day.ramps[choice.riser], day.ramps[choice.faller]};
    ramps_ = choice.direction > 0 ? forward : forward.reversed();
  }

  /// `shift` is one more step to try, in MW.
  LANE_CPU_CALL void run(LaneDraws& draw, Real shift) {
    for (int s = 1; s <= choice_.length; ++s) find_corners(s, shift);
    fix_end(0);
    for (int s = 1; s <= choice_.length; ++s) {
      const UnitPair pair = pair_at(s);
      PairOutputs options[PeriodStates::kStates];
      keep_reachable(s, pair, options, list_options(s, pair, shift, options));
      if (day_.table.grid != 0) keep_rows(day_, period_of(s), outputs_of(s), choice_, at(s), counts_[s]);
      add_costs(s, pair, draw);
    }
    fix_end(choice_.length + 1);
    trace_back();
  }

 private:
  static constexpr int kCorners = PeriodStates::kCorners;
  using State = PeriodStates::State;

  /// Steps 0 and length + 1 are the periods on either side, which stay as they are and may not exist.
  [[nodiscard]] LANE int period_of(int s) const { return choice_.start + (s - 1) * choice_.direction; }
  [[nodiscard]] LANE bool exists(int s) const { return period_of(s) >= 0 && period_of(s) < day_.periods; }
  [[nodiscard]] LANE Column outputs_of(int s) const { return day_.outputs(schedule_, period_of(s)); }
  [[nodiscard]] LANE PairOutputs now(int s) const {
    return {outputs_of(s)[choice_.riser], outputs_of(s)[choice_.faller]};
  }

  [[nodiscard]] LANE PeriodStates at(int s) const { return PeriodStates(scratch_.from(s * PeriodStates::kRows)); }

  [[nodiscard]] LANE UnitPair pair_at(int s) const {
    return {day_.period(period_of(s)), choice_.riser, choice_.faller, now(s), at(s).delivery_factors().outputs()};
  }

  LANE void find_corners(int s, Real shift) const {
    const System system = day_.period(period_of(s));
    at(s).delivery_factors().set_outputs({UnitPair::delivery_of(system, outputs_of(s), choice_.riser),
                                          UnitPair::delivery_of(system, outputs_of(s), choice_.faller)});
    const UnitPair pair = pair_at(s);
    const Real above = next_corner<true>(system, choice_.riser, pair.now.riser);
    const Real below = next_corner<false>(system, choice_.faller, pair.now.faller);
    const Real leap = choice_.riser_leaps
                          ? next_corner<true>(system, choice_.riser, max(above, pair.now.riser + shift))
                          : next_corner<false>(system, choice_.faller, min(below, pair.now.faller - shift));
    const Real targets[kCorners] = {above, below, leap};
    for (int k = 0; k < kCorners; ++k) {
      PairOutputs outputs = pair.moved(k == 0 || (k == 2 && choice_.riser_leaps), targets[k]);
      const Mask allowed = pair.admit(outputs);
      at(s).corner(k).set_outputs({select(allowed, outputs.riser, Real(kInfinity)), outputs.faller});
    }
  }

  LANE void fix_end(int s) {
    counts_[s] = 1;
    if (exists(s)) at(s).state(0).set_outputs(now(s));
    at(s).state(0).set_path_cost(0.0);
  }

  /// The outputs in the step before from which `to` can be reached.
  struct Reach {
    OutputRange riser;
    OutputRange faller;

    LANE Reach(PairOutputs to, const PairRamps& ramps)
        : riser{to.riser - (ramps.riser.up + kSlack), to.riser + (ramps.riser.down + kSlack)},
          faller{to.faller - (ramps.faller.up + kSlack), to.faller + (ramps.faller.down + kSlack)} {}

    [[nodiscard]] LANE Mask holds(PairOutputs from) const {
      return from.riser >= riser.low && from.riser <= riser.high && from.faller >= faller.low &&
             from.faller <= faller.high;
    }

    static constexpr double kSlack = kRampSlack / 4;
  };

  /// The least path cost of the states of step s - 1 that reach `to`.
  [[nodiscard]] LANE Real cheapest_path_to(int s, PairOutputs to) const {
    if (s == 1 && !exists(0)) return 0.0;
    const Reach reach(to, ramps_);
    Real least = kInfinity;
    for (int k = 0, count = counts_[s - 1]; k < count; ++k) {
      const State from = at(s - 1).state(k);
      least = select(reach.holds(from.outputs()), min(from.path_cost(), least), least);
    }
    return least;
  }

  [[nodiscard]] LANE double emission_price(const UnitPair& pair) const {
    return adjustment_.prices_emission ? pair.system.table.prices.emission_price : 0;
  }

  LANE int list_options(int s, const UnitPair& pair, Real shift, PairOutputs* options) const {
    int count = 0;
    if (exists(s - 1)) options[count++] = pair.ramped<true>(now(s - 1), ramps_);
    if (exists(s + 1)) options[count++] = pair.ramped<true>(now(s + 1), ramps_.reversed());
    for (int k = 0; k < kCorners; ++k) options[count++] = at(s).corner(k).outputs();
    const auto add_ramps_from = [&](PairOutputs from, const PairRamps& ramps) {
      options[count++] = pair.ramped<true>(from, ramps);
      options[count++] = pair.ramped<false>(from, ramps);
    };
    for (int k = 0; k < 2; ++k) {
      if (s > 1) add_ramps_from(at(s - 1).corner(k).outputs(), ramps_);
      if (s < choice_.length) add_ramps_from(at(s + 1).corner(k).outputs(), ramps_.reversed());
    }
    if (s > 1) add_ramps_from(cheapest_moved_, ramps_);
    // With noise, a small step would gain the random cost and go nowhere.
    if (adjustment_.noise == 0) options[count++] = pair.moved(true, pair.now.riser + shift);
    if (day_.table.has_smooth_curves) options[count++] = pair.equalised(emission_price(pair));
    return count;
  }

  /// State 0 stays as it is. One that no lane can use is left out; the others keep their order, so no lane's path
  /// depends on that.
  LANE void keep_reachable(int s, const UnitPair& pair, PairOutputs* options, int count) {
    int admitted = 0;
    for (int k = 0; k < count; ++k) {
      PairOutputs outputs = options[k];
      const Mask usable = pair.admit(outputs);
      options[admitted] = {select(usable, outputs.riser, Real(kInfinity)), outputs.faller};
      admitted += any(usable) ? 1 : 0;
    }
    int kept = 1;
    for (int k = 0; k < admitted; ++k) {
      const Real path = select(options[k].riser < kInfinity, cheapest_path_to(s, options[k]), Real(kInfinity));
      at(s).state(kept).set_outputs(options[k]);
      at(s).state(kept).set_path_cost(path);
      kept += any(path < kInfinity) ? 1 : 0;
    }
    counts_[s] = kept;
    at(s).state(0).set_outputs(pair.now);
    at(s).state(0).set_path_cost(min(cheapest_path_to(s, pair.now), at(s - 1).state(0).path_cost()));
  }

  LANE void add_costs(int s, const UnitPair& pair, LaneDraws& draw) {
    const DispatchTable& table = pair.system.table;
    const Real emission_now = table.has_cap ? pair.emission(pair.now) : Real(0.0);
    const Real headroom = table.has_cap ? table.emission_cap - pair.system.emission(outputs_of(s)) : Real(0.0);
    Real baseline = pair.cost(pair.now);
    if (adjustment_.noise > 0) {
      const Real u = draw.uniform();
      // Logistic noise.
      baseline += adjustment_.noise * (rough_log(u) - rough_log(1.0 - u));
    }
    Real least = kInfinity;
    PairOutputs cheapest{kInfinity, kInfinity};
    for (int k = 1; k < counts_[s]; ++k) {
      const PairOutputs outputs = at(s).state(k).outputs();
      const Real path = at(s).state(k).path_cost();
      Real extra = pair.cost(outputs) - baseline;
      if (table.has_cap) {
        const Real emitted = pair.emission(outputs) - emission_now;
        extra = select(emitted <= headroom, fma(emission_price(pair), emitted, extra), Real(kInfinity));
      }
      const Real value = select(path < kInfinity, path + extra, path);
      at(s).state(k).set_path_cost(value);
      cheapest = {select(value < least, outputs.riser, cheapest.riser),
                  select(value < least, outputs.faller, cheapest.faller)};
      least = min(value, least);
    }
    cheapest_moved_ = cheapest;
  }

  LANE void trace_back() const {
    PairOutputs next = at(choice_.length + 1).state(0).outputs();
    Mask next_stays = true;
    for (int s = choice_.length; s >= 1; --s) {
      const Reach reach(next, ramps_);
      const Mask free_end = !exists(s + 1);
      PairOutputs chosen = at(s).state(0).outputs();
      Real least = select(next_stays || reach.holds(chosen), at(s).state(0).path_cost(), Real(kInfinity));
      next_stays = true;
      for (int k = 1; k < counts_[s]; ++k) {
        const State option = at(s).state(k);
        const Mask better = (free_end || reach.holds(option.outputs())) && option.path_cost() < least;
        least = select(better, option.path_cost(), least);
        chosen = {select(better, option.outputs().riser, chosen.riser),
                  select(better, option.outputs().faller, chosen.faller)};
        next_stays = next_stays && !better;
      }
      outputs_of(s).set(choice_.riser, chosen.riser);
      outputs_of(s).set(choice_.faller, chosen.faller);
      next = chosen;
    }
  }

  const Day& day_;
  Column schedule_;
  Column scratch_;
  PairChoice choice_;
  CostAdjustment adjustment_;
  PairRamps ramps_{};
  PairOutputs cheapest_moved_{0.0, 0.0};  ///< The cheapest state of the last step that has moved.
  StateCounts& counts_;
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
