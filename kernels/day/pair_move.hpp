// Dispatches two units afresh over consecutive periods, by dynamic programming. Where costs are concave between
// corners, a best path stays on corners or runs along a ramp from one, so those are the states.
//
// One unit only rises and the other only falls. That loses nothing: the parts of a best path that go up and down are
// independent, and the pair is also drawn the other way round.
#pragma once

#include "kernels/day/pair.hpp"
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
struct Appraisal {
  double noise = 0;  ///< In each period, the scale of a random premium on moving, which is as often negative.
  bool prices_emission = false;
};

class PairMove {
 public:
  static constexpr int kLongest = 24;
  static constexpr int kCorners = 3;
  static constexpr int kStates = 20;
  static constexpr int kPeriodRows = 2 + 2 * kCorners + 3 * kStates;
  static constexpr int kScratchRows = (kLongest + 2) * kPeriodRows;

  LANE PairMove(const Day& day, Column schedule, Column scratch, const PairChoice& choice, Appraisal appraisal)
      : day_(day), schedule_(schedule), scratch_(scratch), choice_(choice), appraisal_(appraisal) {
    const PairRamps forward{day.ramps[choice.riser], day.ramps[choice.faller]};
    ramps_ = choice.direction > 0 ? forward : forward.reversed();
  }

  /// `shift` is one more step to try, in MW.
  LANE_CALL void run(LaneDraws& draw, Real shift) {
    for (int s = 1; s <= choice_.length; ++s) find_corners(s, shift);
    fix_end(0);
    for (int s = 1; s <= choice_.length; ++s) {
      const Pair pair = pair_at(s);
      Outputs options[kStates];
      keep_reachable(s, pair, options, list_options(s, pair, shift, options));
      add_costs(s, pair, draw);
    }
    fix_end(choice_.length + 1);
    trace_back();
  }

 private:
  static constexpr int kValue = 2;  ///< A state's rows are its outputs, and the least cost of a path to it.

  /// Steps 0 and length + 1 are the periods on either side, which stay as they are and may not exist.
  [[nodiscard]] LANE int period_of(int s) const { return choice_.start + (s - 1) * choice_.direction; }
  [[nodiscard]] LANE bool exists(int s) const { return period_of(s) >= 0 && period_of(s) < day_.periods; }
  [[nodiscard]] LANE Column outputs_of(int s) const { return day_.outputs(schedule_, period_of(s)); }
  [[nodiscard]] LANE Outputs now(int s) const { return {outputs_of(s)[choice_.riser], outputs_of(s)[choice_.faller]}; }

  [[nodiscard]] LANE Column deliveries(int s) const { return scratch_.from(s * kPeriodRows); }
  [[nodiscard]] LANE Column corner(int s, int k) const { return deliveries(s).from(2 + 2 * k); }
  [[nodiscard]] LANE Column state(int s, int k) const { return corner(s, kCorners).from(3 * k); }
  static LANE Outputs read(Column rows) { return {rows[0], rows[1]}; }
  static LANE void write(Column rows, Outputs outputs) {
    rows.set(0, outputs.riser);
    rows.set(1, outputs.faller);
  }

  [[nodiscard]] LANE Pair pair_at(int s) const {
    return {day_.period(period_of(s)), choice_.riser, choice_.faller, now(s), read(deliveries(s))};
  }

  LANE void find_corners(int s, Real shift) const {
    const System system = day_.period(period_of(s));
    write(deliveries(s), {Pair::delivery_of(system, outputs_of(s), choice_.riser),
                          Pair::delivery_of(system, outputs_of(s), choice_.faller)});
    const Pair pair = pair_at(s);
    const Real above = next_corner<true>(system, choice_.riser, pair.now.riser);
    const Real below = next_corner<false>(system, choice_.faller, pair.now.faller);
    const Real leap = choice_.riser_leaps
                          ? next_corner<true>(system, choice_.riser, max(above, pair.now.riser + shift))
                          : next_corner<false>(system, choice_.faller, min(below, pair.now.faller - shift));
    const Real targets[kCorners] = {above, below, leap};
    for (int k = 0; k < kCorners; ++k) {
      Outputs outputs = pair.moved(k == 0 || (k == 2 && choice_.riser_leaps), targets[k]);
      const Mask allowed = pair.admit(outputs);
      write(corner(s, k), {select(allowed, outputs.riser, Real(kInfinity)), outputs.faller});
    }
  }

  LANE void fix_end(int s) {
    counts_[s] = 1;
    if (exists(s)) write(state(s, 0), now(s));
    state(s, 0).set(kValue, 0.0);
  }

  /// The outputs in the step before from which `to` can be reached.
  struct Reach {
    Bounds riser;
    Bounds faller;

    LANE Reach(Outputs to, const PairRamps& ramps)
        : riser{to.riser - (ramps.riser.up + kSlack), to.riser + (ramps.riser.down + kSlack)},
          faller{to.faller - (ramps.faller.up + kSlack), to.faller + (ramps.faller.down + kSlack)} {}

    [[nodiscard]] LANE Mask holds(Outputs from) const {
      return from.riser >= riser.low && from.riser <= riser.high && from.faller >= faller.low &&
             from.faller <= faller.high;
    }

    static constexpr double kSlack = kRampSlack / 4;
  };

  /// The least value of the states of step s - 1 that reach `to`.
  [[nodiscard]] LANE Real cheapest_way(int s, Outputs to) const {
    if (s == 1 && !exists(0)) return 0.0;
    const Reach reach(to, ramps_);
    Real least = kInfinity;
    for (int k = 0, count = counts_[s - 1]; k < count; ++k) {
      const Column from = state(s - 1, k);
      least = select(reach.holds(read(from)), min(from[kValue], least), least);
    }
    return least;
  }

  [[nodiscard]] LANE double emission_price(const Pair& pair) const {
    return appraisal_.prices_emission ? pair.system.table.market.emission_price : 0;
  }

  LANE int list_options(int s, const Pair& pair, Real shift, Outputs* options) const {
    int count = 0;
    if (exists(s - 1)) options[count++] = pair.ramped<true>(now(s - 1), ramps_);
    if (exists(s + 1)) options[count++] = pair.ramped<true>(now(s + 1), ramps_.reversed());
    for (int k = 0; k < kCorners; ++k) options[count++] = read(corner(s, k));
    const auto add_ramps_from = [&](Outputs from, const PairRamps& ramps) {
      options[count++] = pair.ramped<true>(from, ramps);
      options[count++] = pair.ramped<false>(from, ramps);
    };
    for (int k = 0; k < 2; ++k) {
      if (s > 1) add_ramps_from(read(corner(s - 1, k)), ramps_);
      if (s < choice_.length) add_ramps_from(read(corner(s + 1, k)), ramps_.reversed());
    }
    if (s > 1) add_ramps_from(leader_, ramps_);
    // With noise, a small step would collect the premium and go nowhere.
    if (appraisal_.noise == 0) options[count++] = pair.moved(true, pair.now.riser + shift);
    if (day_.table.has_smooth_curves) options[count++] = pair.equalised(emission_price(pair));
    return count;
  }

  /// State 0 stays as it is. One that no lane can use is left out; the others keep their order, so no lane's path
  /// depends on that.
  LANE void keep_reachable(int s, const Pair& pair, Outputs* options, int count) {
    int admitted = 0;
    for (int k = 0; k < count; ++k) {
      Outputs outputs = options[k];
      const Mask usable = pair.admit(outputs);
      options[admitted] = {select(usable, outputs.riser, Real(kInfinity)), outputs.faller};
      admitted += any(usable) ? 1 : 0;
    }
    int kept = 1;
    for (int k = 0; k < admitted; ++k) {
      const Real way = select(options[k].riser < kInfinity, cheapest_way(s, options[k]), Real(kInfinity));
      write(state(s, kept), options[k]);
      state(s, kept).set(kValue, way);
      kept += any(way < kInfinity) ? 1 : 0;
    }
    counts_[s] = kept;
    write(state(s, 0), pair.now);
    state(s, 0).set(kValue, min(cheapest_way(s, pair.now), state(s - 1, 0)[kValue]));
  }

  LANE void add_costs(int s, const Pair& pair, LaneDraws& draw) {
    const DispatchTable& table = pair.system.table;
    const Real emission_now = table.has_cap ? pair.emission(pair.now) : Real(0.0);
    const Real headroom = table.has_cap ? table.emission_cap - pair.system.emission(outputs_of(s)) : Real(0.0);
    Real baseline = pair.cost(pair.now);
    if (appraisal_.noise > 0) {
      const Real luck = draw.uniform();
      baseline += appraisal_.noise * (rough_log(luck) - rough_log(1.0 - luck));
    }
    Real least = kInfinity;
    Outputs leader{kInfinity, kInfinity};
    for (int k = 1; k < counts_[s]; ++k) {
      const Outputs outputs = read(state(s, k));
      const Real way = state(s, k)[kValue];
      Real extra = pair.cost(outputs) - baseline;
      if (table.has_cap) {
        const Real emitted = pair.emission(outputs) - emission_now;
        extra = select(emitted <= headroom, fma(emission_price(pair), emitted, extra), Real(kInfinity));
      }
      const Real value = select(way < kInfinity, way + extra, way);
      state(s, k).set(kValue, value);
      leader = {select(value < least, outputs.riser, leader.riser),
                select(value < least, outputs.faller, leader.faller)};
      least = min(value, least);
    }
    leader_ = leader;
  }

  LANE void trace_back() const {
    Outputs next = read(state(choice_.length + 1, 0));
    Mask next_stays = true;
    for (int s = choice_.length; s >= 1; --s) {
      const Reach reach(next, ramps_);
      const Mask free_end = !exists(s + 1);
      Outputs chosen = read(state(s, 0));
      Real least = select(next_stays || reach.holds(chosen), state(s, 0)[kValue], Real(kInfinity));
      next_stays = true;
      for (int k = 1; k < counts_[s]; ++k) {
        const Column option = state(s, k);
        const Mask better = (free_end || reach.holds(read(option))) && option[kValue] < least;
        least = select(better, option[kValue], least);
        chosen = {select(better, option[0], chosen.riser), select(better, option[1], chosen.faller)};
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
  Appraisal appraisal_;
  PairRamps ramps_{};
  Outputs leader_{0.0, 0.0};  ///< The cheapest state of the last step that has moved.
  int counts_[kLongest + 2]{};
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
