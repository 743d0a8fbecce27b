// Makes one period meet its coupling rows, while each output stays in its window. It closes the equations, steps along
// each other row that is broken, and then moves ever further toward the fallback. Other lanes stay exactly as they
// were.
#pragma once

#include "kernels/day/window.hpp"
#include "kernels/grid/grid.hpp"
#include "kernels/heat/region.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

class RowRepair {
 public:
  /// `scratch` has two rows for each output.
  LANE RowRepair(const Day& day, int t, const Windows& windows, Column p, Column scratch)
      : grid_(day, t),
        windows_(windows),
        chp_units_(day.array<ChpRow>(grid_.table.chp_rows)),
        edges_(day.array<RegionEdge>(grid_.table.region_edges)),
        p_(p),
        product_(scratch),
        slopes_(scratch.from(day.units)),
        count_(day.units) {}

  /// `first` is the first slack unit. Returns the lanes in which the windows do not allow the rows to be met.
  LANE_CALL Mask run(Mask lanes, Repair repair, Index first) {
    Mask outside = false;
    for (int i = 0; i < count_; ++i) {
      const Real wanted = repair == Repair::kCorner ? windows_.nearest_corner(i, p_[i]) : p_[i];
      p_.set_where(lanes, i, windows_.nearest_allowed(i, wanted));
      outside = outside || windows_.is_outside(i, p_[i]);
    }
    Mask broken = lanes && !outside;
    for (int round = 0; round <= kRounds && any(broken); ++round) {
      if (round > kRowRounds) move_toward_fallback(broken, round);
      for (int r = 0; round > 0 && round <= kRowRounds && r < grid_.table.rows; ++r) {
        if (!grid_.rows[r].is_equation) step_along(r, broken);
      }
      for (int r = 0; r < grid_.table.rows; ++r) {
        if (!grid_.rows[r].is_equation) continue;
        enter_regions(broken, grid_.rows[r].is_heat);
        if (round == 0 && repair != Repair::kProportional) use_slack_units(r, broken, repair == Repair::kCorner, first);
        close(r, broken, round > 0);
      }
      broken = broken && breaks_a_row();
    }
    return broken || (lanes && outside);
  }

 private:
  static constexpr int kRowRounds = 3;
  static constexpr int kRounds = 8;
  static constexpr double kClosed = 1e-9;

  [[nodiscard]] LANE Mask breaks_a_row() const {
    Mask broken = false;
    for (int r = 0; r < grid_.table.rows; ++r)
      broken = broken || !(grid_.excess(r, grid_.sum(r, p_, product_)) <= grid_.rows[r].slack);
    return broken;
  }

  /// Puts each CHP unit into its region, and lets only its heat move, or only its power.
  LANE_CALL void enter_regions(Mask lanes, bool for_heat) const {
    for (int k = 0; k < grid_.table.chp_units; ++k) {
      const ChpRow& unit = chp_units_[k];
      const RegionPoint point = nearest_in_region(unit, edges_, p_[unit.power], p_[unit.heat]);
      p_.set_where(lanes, unit.power, point.power);
      p_.set_where(lanes, unit.heat, point.heat);
      windows_.set_window(for_heat ? unit.heat : unit.power, room_in_part(unit, edges_, point, for_heat));
      windows_.set_window(for_heat ? unit.power : unit.heat, {-kInfinity, kInfinity});
    }
  }

  [[nodiscard]] LANE_CALL OutputRange range_of(int i) const { return windows_.range_at(i, p_[i]); }

  /// What one more MW of output i adds to an equation, once `sum` has been taken.
  [[nodiscard]] LANE Real delivery(int r, int i) const {
    if (!grid_.rows[r].has_loss) return grid_.factors(r)[i];
    return fma(-2.0, product_[i], 1 - windows_.array<double>(windows_.table.loss_linear)[i]);
  }

  [[nodiscard]] LANE bool takes_part(int r, int i, bool with_ties) const {
    return grid_.factors(r)[i] != 0 && (with_ties || !grid_.outputs[i].is_tie);
  }

  /// One output after another takes what it can, from `first` on. With `by_cost`, the cheapest that can take all is
  /// first.
  LANE_CALL void use_slack_units(int r, Mask lanes, bool by_cost, Index first) const {
    Real shortfall = select(lanes, grid_.limits[r].low - grid_.sum(r, p_, product_), Real(0.0));
    Real least = kInfinity;
    for (int i = 0; by_cost && i < count_; ++i) {
      if (!takes_part(r, i, false)) continue;
      const Real to = p_[i] + shortfall / delivery(r, i);
      const OutputRange range = range_of(i);
      const Real extra = windows_.unit_cost(i, to) - windows_.unit_cost(i, p_[i]);
      const Mask is_better = to >= range.low && to <= range.high && extra < least;
      least = select(is_better, extra, least);
      first = select(is_better, Index(i), first);
    }
    for (int turn = 0; turn < 2 * count_ && any(abs(shortfall) > kClosed); ++turn) {
      const int i = turn < count_ ? turn : turn - count_;
      const Mask takes = abs(shortfall) > kClosed && first <= turn && turn < first + count_;
      if (!takes_part(r, i, false) || !any(takes)) continue;
      const OutputRange range = range_of(i);
      const Real to = clamp(p_[i] + shortfall / delivery(r, i), range.low, range.high);
      shortfall = select(takes, shortfall - (to - p_[i]) * delivery(r, i), shortfall);
      p_.set_where(takes, i, to);
    }
  }

  /// Every output gives the same share of its room. With losses that is Newton's method, and with zones units cross
  /// them if the room is too small. A tie would upset its other end, so it moves only `with_ties`.
  LANE_CALL void close(int r, Mask lanes, bool with_ties) const {
    constexpr int kSteps = 7;
    for (int step = 0; step < kSteps; ++step) {
      const Real shortfall = grid_.limits[r].low - grid_.sum(r, p_, product_);
      lanes = lanes && abs(shortfall) > kClosed;
      if (!any(lanes)) return;
      Real room = 0.0;
      for (int i = 0; i < count_; ++i) {
        if (!takes_part(r, i, with_ties)) continue;
        const OutputRange range = range_of(i);
        slopes_.set(i, select(shortfall * delivery(r, i) > 0.0, range.high, range.low));
        room = fma(slopes_[i] - p_[i], delivery(r, i), room);
      }
      const Real share = clamp(shortfall / room, 0.0, 1.0);
      for (int i = 0; i < count_; ++i) {
        if (!takes_part(r, i, with_ties)) continue;
        const Real end = slopes_[i];
        p_.set_where(lanes, i, clamp(fma(share, end - p_[i], p_[i]), min(end, p_[i]), max(end, p_[i])));
      }
      const Mask is_short = lanes && abs(room) < abs(shortfall);
      const Mask has_crossed = any(is_short) ? cross_zones(r, is_short, shortfall - room) : Mask(false);
      lanes = lanes && (!is_short || has_crossed);
    }
  }

  /// As few units as it takes move on to their next range.
  [[nodiscard]] LANE Mask cross_zones(int r, Mask lanes, Real shortfall) const {
    Mask has_crossed = false;
    Real missing = select(lanes, abs(shortfall) - grid_.rows[r].slack, Real(0.0));
    for (int i = 0; i < count_; ++i) {
      if (windows_.units[i].range_count == 1 || grid_.factors(r)[i] == 0) continue;
      const Real across = windows_.across_zone(i, p_[i], shortfall > 0.0);
      const Mask crosses = missing > 0.0 && across != p_[i];
      missing = select(crosses, missing - abs(across - p_[i]), missing);
      p_.set_where(crosses, i, across);
      has_crossed = has_crossed || crosses;
    }
    return has_crossed;
  }

  /// Shifts power from the outputs that strain a row more than the mean to those that strain it less, each in
  /// proportion to its room and to that difference.
  LANE_CALL void step_along(int r, Mask lanes) const {
    constexpr double kOvershoot = 1.02;
    const Real sum = grid_.sum(r, p_, product_);
    const Real excess = grid_.excess(r, sum);
    lanes = lanes && excess > grid_.rows[r].slack;
    if (!any(lanes)) return;
    const int movable = grid_.table.power_outputs;
    Real mean = 0.0;
    Real widths = 0.0;
    for (int i = 0; i < movable; ++i) {
      const OutputRange range = range_of(i);
      slopes_.set(i, select(sum > grid_.limits[r].high, 1.0, -1.0) * grid_.slope(r, i, p_[i]));
      mean = fma(range.high - range.low, slopes_[i], mean);
      widths += range.high - range.low;
    }
    mean = mean / widths;
    Real lowered = 0.0, raised = 0.0, gain_of_lowering = 0.0, gain_of_raising = 0.0, widest = 0.0;
    for (int i = 0; i < movable; ++i) {
      const OutputRange range = range_of(i);
      const Real strain = slopes_[i] - mean;
      const Real down = max(strain, Real(0.0)) * (p_[i] - range.low);
      const Real up = max(-strain, Real(0.0)) * (range.high - p_[i]);
      lowered += down;
      raised += up;
      gain_of_lowering = fma(down, strain, gain_of_lowering);
      gain_of_raising = fma(up, -strain, gain_of_raising);
      widest = max(select(down + up > 0.0, abs(strain), Real(0.0)), widest);
      slopes_.set(i, up - down);
    }
    lanes = lanes && lowered > 0.0 && raised > 0.0;
    const Real shifted = min(kOvershoot * excess / (gain_of_lowering / lowered + gain_of_raising / raised),
                             2.0 * min(lowered, raised) / widest);
    for (int i = 0; i < movable; ++i) {
      const OutputRange range = range_of(i);
      p_.set_where(
          lanes, i,
          clamp(p_[i] + shifted * slopes_[i] / select(slopes_[i] > 0.0, raised, lowered), range.low, range.high));
    }
  }

  /// By the chord's step, which is enough if the rows are convex and the windows hold the fallback. Later rounds go
  /// further, and the last one all the way.
  LANE_CALL void move_toward_fallback(Mask lanes, int round) const {
    Real share = round == kRowRounds + 1 ? 0.0 : 1.0 / to_real(1 << 2 * (kRounds - round));
    for (int r = 0; r < grid_.table.rows; ++r) {
      if (grid_.rows[r].is_equation) continue;
      const Real sum = grid_.sum(r, p_, product_);
      const Real excess = grid_.excess(r, sum);
      share = select(excess > grid_.rows[r].slack,
                     max(excess / abs(sum - grid_.limits[r].at_fallback) + kPastTheCap, share), share);
    }
    share = min(share, Real(1.0));
    for (int k = 0; k < grid_.table.chp_units; ++k) windows_.set_window(chp_units_[k].power, {-kInfinity, kInfinity});
    for (int i = 0; i < count_; ++i) {
      p_.set_where(lanes, i, windows_.nearest_allowed(i, fma(share, windows_.units[i].fallback - p_[i], p_[i])));
    }
  }

  GridPeriod grid_;
  const Windows& windows_;
  const ChpRow* chp_units_;
  const RegionEdge* edges_;
  Column p_;
  Column product_;
  Column slopes_;
  int count_;
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
