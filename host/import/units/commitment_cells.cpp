#include "host/import/units/commitment_cells.hpp"

#include <algorithm>
#include <cmath>

#include "gridswarm/error.hpp"

namespace gridswarm::imports {
namespace {

using enum Field;

std::optional<double> initial_hours_of(const Unit& unit, const RowValues& row, const Commitment& rules,
                                       const CommitmentBasis& basis) {
  const double long_off = -(rules.min_down + rules.cold_hours + basis.period_hours);
  const std::optional<double> on = row(kHoursOn), initial = row(kInitialHours);
  const double off = std::abs(row(kHoursOff).value_or(0));  // Authors write it with either sign.
  if (initial && basis.initial == InitialState::kSignedHours) {
    if (*initial == 0) throw InputError("the initial hours are 0; write them positive if on, and negative if off");
    return initial;
  }
  if (initial == 0) return off > 0 ? -off : long_off;
  if (initial && basis.initial == InitialState::kHoursOn) return initial;
  if (on > 0) return on;
  if (initial) return std::nullopt;
  if (off > 0) return -off;
  return on == 0 || unit.p_previous == 0 ? std::optional(long_off) : std::nullopt;
}

}  // namespace

Commitment commitment_of(const Unit& unit, const RowValues& row, const CommitmentBasis& basis) {
  // One kind of start alone stands for both.
  const auto either = [&row](Field own, Field other) { return row(own).value_or(row(other).value_or(0)); };
  Commitment rules{.min_up = row(kMinUp).value_or(0), .min_down = row(kMinDown).value_or(0)};
  rules.hot_start = either(kHotStart, kColdStart) + basis.fuel_price * either(kHotStartFuel, kColdStartFuel);
  const double cold = either(kColdStart, kHotStart) + basis.fuel_price * either(kColdStartFuel, kHotStartFuel);
  if (cold != rules.hot_start) rules.cold_start = cold;
  // A start is still hot one period before the time at which it turns cold.
  rules.cold_hours =
      row(kColdHours).value_or(std::max(0.0, row(kColdAfter).value_or(0) - rules.min_down - basis.period_hours));
  rules.initial_hours = initial_hours_of(unit, row, rules, basis);
  return rules;
}

}  // namespace gridswarm::imports
