#include "host/commitment/rules.hpp"

#include <algorithm>
#include <cmath>

#include "host/limits/interval.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::commitment {
namespace {

/// Six periods of ten minutes are an hour, although their sum may round below it.
constexpr double kRoundingOfHours = 1e-7;

}  // namespace

OnOff initial_status(const Unit& unit) {
  const double hours = unit.commitment ? unit.commitment->initial_hours.value_or(limits::kInfinity) : limits::kInfinity;
  return {hours > 0, std::abs(hours)};
}

double hours_to_wait(const Commitment& rules, OnOff status) {
  const double left = (status.on ? rules.min_up : rules.min_down) - status.hours;
  return left > kRoundingOfHours ? left : 0;
}

int periods_to_wait(const Commitment& rules, OnOff status, double period_hours) {
  const double periods = std::ceil((hours_to_wait(rules, status) - kRoundingOfHours) / period_hours);
  return static_cast<int>(std::clamp(periods, 0.0, static_cast<double>(limits::kPeriods)));
}

int periods_until_cold(const Commitment& rules, double hours_off, double period_hours) {
  const double periods = std::floor((rules.min_down + rules.cold_hours + kRoundingOfHours - hours_off) / period_hours);
  return static_cast<int>(std::clamp(periods, -1.0, static_cast<double>(limits::kPeriods)));
}

double start_cost(const Commitment& rules, double hours_off) {
  const bool is_hot = hours_off <= rules.min_down + rules.cold_hours + kRoundingOfHours;
  return is_hot ? rules.hot_start : rules.cold_start.value_or(rules.hot_start);
}

Commitment with_weighted_starts(Commitment rules, double weight) {
  rules.cold_start = weight * rules.cold_start.value_or(rules.hot_start);
  rules.hot_start *= weight;
  return rules;
}

double least_start_cost(const Commitment& rules) {
  return std::min(rules.hot_start, start_cost(rules, limits::kInfinity));
}

}  // namespace gridswarm::commitment
