// Decides which units are on, period after period. A unit wants to be on if its output is at least half of its minimum.
// It gets its wish unless a minimum time forbids that, or would then keep a later period from being met. While there is
// too little capacity, the cheapest units start; while there is too much minimum output, the dearest stop.
#pragma once

#include "kernels/day/window.hpp"
#include "kernels/grid/grid.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

class CommitmentDecision {
 public:
  /// `waits` has a row for each unit that may be off, and `ledgers` has kCommitmentScratchRows for each period.
  LANE CommitmentDecision(const Day& day, const GridTable& table, Column schedule, Column waits, Column ledgers)
      : day_(day),
        table_(table),
        units_(day.array<SwitchRow>(table.switch_rows)),
        needs_(day.array<CommitmentNeeds>(table.commitment_needs)),
        schedule_(schedule),
        waits_(waits),
        spare_(ledgers),
        room_(ledgers.from(day.periods)) {
    for (int k = 0; k < table.switches; ++k) waits_.set(k, to_real(units_[k].first_wait));
    for (int t = 0; table.switches > 0 && t < day.periods; ++t) {
      spare_.set(t, needs_[t].spare);
      room_.set(t, needs_[t].room);
    }
  }

  /// The windows are those for running. A unit that is to be off gets an output of 0, and any other is in its window.
  LANE_CALL void decide(int t, const Windows& windows) {
    t_ = t;
    const Column p = day_.outputs(schedule_, t);
    totals_ = {0.0, 0.0, 0.0, 0.0};
    for (int i = 0; i < table_.power_outputs; ++i) {
      if (output_at(t, i).is_switchable) continue;
      totals_.low += windows.nearest_allowed(i, -kFar);
      totals_.high += windows.nearest_allowed(i, kFar);
    }
    for (int k = table_.switches - 1; k >= 0; --k) {
      const Real wish = p[units_[k].unit];
      const Mask goes_on = can_run(k) ? was_on(k) : Mask(false);
      p.set(units_[k].unit, 0.0);
      set(k, windows, goes_on, true, wish);
      const Mask wants_on = wish >= units_[k].p_min / 2;
      toggle(k, windows, (wants_on && !goes_on) || (goes_on && !wants_on), wish);
    }
    for (int k = 0; k < table_.switches && any(is_short()); ++k)
      toggle(k, windows, is_short() && p[units_[k].unit] == 0.0, 0.0);
    for (int k = table_.switches - 1; k >= 0 && any(has_surplus()); --k)
      toggle(k, windows, has_surplus() && p[units_[k].unit] != 0.0, 0.0);
    for (int k = 0; k < table_.switches; ++k) {
      const Mask is_on = p[units_[k].unit] != 0.0;
      const Real wait = select(is_on, select(was_on(k), waits_[k], Real(to_real(units_[k].least_up))),
                               select(was_on(k), Real(to_real(units_[k].least_down)), waits_[k]));
      waits_.set(k, wait - 1.0);
    }
  }

 private:
  static constexpr double kFar = 1e30;
  static constexpr double kSlack = 1e-6;

  /// Over the outputs that are on: what their windows allow, their upper limits, and their quick reserve.
  struct Totals {
    Real low, high, capacity, quick_reserve;
  };

  [[nodiscard]] LANE const GridOutput& output_at(int t, int i) const {
    return day_.array<GridOutput>(table_.outputs)[static_cast<size_t>(t) * day_.units + i];
  }
  [[nodiscard]] LANE bool can_run(int k) const { return output_at(t_, units_[k].unit).can_run; }
  [[nodiscard]] LANE Mask was_on(int k) const {
    return t_ == 0 ? Mask(units_[k].was_on) : day_.outputs(schedule_, t_ - 1)[units_[k].unit] != 0.0;
  }
  [[nodiscard]] LANE Mask has_surplus() const { return totals_.low > needs_[t_].most_minimum + kSlack; }
  [[nodiscard]] LANE Mask is_short() const {
    const CommitmentNeeds& needs = needs_[t_];
    return totals_.high < needs.demand - kSlack || totals_.capacity < needs.capacity - kSlack ||
           totals_.quick_reserve < needs.quick_reserve - kSlack;
  }

  /// In `lanes`, the unit becomes `on` or off.
  LANE_CALL void set(int k, const Windows& windows, Mask lanes, Mask on, Real wish) {
    const int i = units_[k].unit;
    const OutputRange window = windows.window(i);
    const Real high = min(window.high, Real(output_at(t_, i).upper));
    const Real sign = select(lanes, select(on, 1.0, -1.0), Real(0.0));
    totals_ = {fma(sign, window.low, totals_.low), fma(sign, high, totals_.high),
               fma(sign, Real(output_at(t_, i).upper), totals_.capacity),
               fma(sign, Real(units_[k].quick_reserve), totals_.quick_reserve)};
    day_.outputs(schedule_, t_).set_where(lanes, i, select(on, max(min(wish, high), window.low), Real(0.0)));
  }

  /// Switches the unit where it may. A stop takes its capacity out of the periods that it must stay off for, and a
  /// start its minimum output out of their room. Undoing either gives that back.
  LANE_CALL void toggle(int k, const Windows& windows, Mask wanted, Real wish) {
    const SwitchRow& unit = units_[k];
    Mask lanes = wanted && waits_[k] <= 0.0;
    if (!can_run(k) || !any(lanes)) return;
    const Mask is_on = day_.outputs(schedule_, t_)[unit.unit] != 0.0;
    const Mask before = was_on(k);
    const Mask undoes = (is_on && !before) || (before && !is_on);
    const int end = min(t_ + max(unit.least_up, unit.least_down), day_.periods);
    const auto capacity_in = [&](int s) { return s < t_ + unit.least_down ? output_at(s, unit.unit).upper : 0.0; };
    int up_end = t_;
    while (up_end < min(end, t_ + unit.least_up) && output_at(up_end, unit.unit).can_run) ++up_end;
    const auto minimum_in = [&](int s) { return s < up_end ? unit.p_min : 0.0; };
    for (int s = t_; s < end; ++s) {
      const Real taken = select(before, Real(capacity_in(s)), Real(minimum_in(s)));
      lanes = lanes && (undoes || taken == 0.0 || select(before, spare_[s], room_[s]) >= taken - kSlack);
    }
    const Real sign = select(undoes, 1.0, -1.0);
    for (int s = t_; s < end; ++s) {
      spare_.set_where(lanes && before, s, fma(sign, Real(capacity_in(s)), spare_[s]));
      room_.set_where(lanes && !before, s, fma(sign, Real(minimum_in(s)), room_[s]));
    }
    set(k, windows, lanes, !is_on, wish);
  }

  const Day& day_;
  const GridTable& table_;
  const SwitchRow* units_;
  const CommitmentNeeds* needs_;
  Column schedule_;
  Column waits_;
  Column spare_;
  Column room_;
  int t_ = 0;
  Totals totals_{};
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
