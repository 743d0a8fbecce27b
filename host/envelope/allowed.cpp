#include "host/envelope/allowed.hpp"

#include <algorithm>
#include <cmath>

#include "host/envelope/pieces.hpp"
#include "host/limits/limits.hpp"
#include "host/numerics/elementary.hpp"

namespace gridswarm::envelope {
namespace {

/// The narrowest interval at whose ends `holds` differs, as it does at the ends of `range`.
template <class Predicate>
cases::Interval bisect(cases::Interval range, Predicate holds) {
  const bool at_low = holds(range.low);
  for (int step = 0; step < 128; ++step) {
    const double middle = range.low + (range.high - range.low) / 2;
    if (middle <= range.low || middle >= range.high) break;
    (holds(middle) == at_low ? range.low : range.high) = middle;
  }
  return range;
}

/// Cuts each interval in two where `holds` changes, which it does at most once in each.
template <class Predicate>
std::vector<cases::Interval> cut_where_it_changes(const std::vector<cases::Interval>& intervals, Predicate holds) {
  std::vector<cases::Interval> cut;
  for (cases::Interval interval : intervals) {
    if (holds(interval.low) != holds(interval.high)) {
      const double change = bisect(interval, holds).low;
      cut.push_back({interval.low, change});
      interval.low = change;
    }
    cut.push_back(interval);
  }
  return cut;
}

/// The second derivative of emission is monotone, so the first has two roots at most.
std::vector<cases::Interval> monotone_intervals(const Emission& e, const std::vector<cases::Interval>& ranges) {
  const auto convex = [&e](double p) {
    return 2 * e.e2 +
               (e.exp_amplitude == 0 ? 0 : e.exp_amplitude * e.exp_rate * e.exp_rate * numerics::exp(e.exp_rate * p)) >
           0;
  };
  const auto rising = [&e](double p) { return emission_slope(e, p) > 0; };
  return cut_where_it_changes(cut_where_it_changes(ranges, convex), rising);
}

std::vector<cases::Interval> under_cap(const Unit& unit, const std::vector<cases::Interval>& ranges, double cap,
                                       bool outward) {
  const auto under = [&](double p) { return portable_emission(unit, p) <= cap; };
  std::vector<cases::Interval> kept;
  for (cases::Interval interval : monotone_intervals(*unit.emission, ranges)) {
    const bool at_low = under(interval.low);
    const bool at_high = under(interval.high);
    if (!at_low && !at_high) continue;
    if (at_low != at_high) {
      const cases::Interval edge = bisect(interval, under);
      (at_low ? interval.high : interval.low) = at_low == outward ? edge.high : edge.low;
    }
    if (!kept.empty() && kept.back().high >= interval.low) {
      kept.back().high = interval.high;
    } else {
      kept.push_back(interval);
    }
  }
  return kept;
}

/// Each constraint is eased by `slack`, and by `rounding` times the size of the figures in it.
std::vector<cases::Interval> eased_outputs(const Unit& unit, double slack, double rounding) {
  const auto ease = [=](double size) { return slack + rounding * std::abs(size); };
  cases::Interval window{unit.p_min - ease(unit.p_min), unit.p_max + ease(unit.p_max)};
  if (const auto previous = unit.p_previous) {
    if (const auto down = unit.ramp_down) {
      window.low = std::max(window.low, *previous - *down - ease(std::abs(*previous) + *down));
    }
    if (const auto up = unit.ramp_up) {
      window.high = std::min(window.high, *previous + *up + ease(std::abs(*previous) + *up));
    }
  }
  if (window.low > window.high) return {};
  Unit zoned;
  for (const Zone& zone : unit.zones) {
    const Zone eased{zone.low + ease(zone.low), zone.high - ease(zone.high)};
    if (eased.low < eased.high) zoned.zones.push_back(eased);
  }
  std::vector<cases::Interval> ranges = cases::outside_zones(zoned, window);
  if (!unit.emission || !unit.emission->max) return ranges;
  return under_cap(unit, ranges, *unit.emission->max + ease(4 * emission_size(*unit.emission, window)), rounding > 0);
}

}  // namespace

std::vector<cases::Interval> strict_outputs(const Unit& unit) {
  const std::vector<cases::Interval> exact = eased_outputs(unit, 0, 0);
  std::vector<cases::Interval> eased = eased_outputs(unit, limits::kConstraintTolerance / 2, 0);
  // An interval can exist only within the tolerance, as when a ramp ends on a zone's edge but for a rounding error.
  auto next = exact.begin();
  for (cases::Interval& range : eased) {
    while (next != exact.end() && next->high < range.low) ++next;
    const bool has_exact = next != exact.end() && next->low <= range.high;
    const double middle = range.low + (range.high - range.low) / 2;
    range = has_exact ? *next : cases::Interval{middle, middle};
  }
  return eased;
}

std::vector<cases::Interval> tolerated_outputs(const Unit& unit) {
  return eased_outputs(unit, limits::kConstraintTolerance * (1 + 4 * limits::kEpsilon), 4 * limits::kEpsilon);
}

double emission_size(const Emission& e, cases::Interval range) {
  const double p = std::max(std::abs(range.low), std::abs(range.high));
  const double size = std::abs(e.e0) + p * (std::abs(e.e1) + p * std::abs(e.e2));
  if (e.exp_amplitude == 0) return size;
  // The exponential magnifies the rounding error of its argument.
  const double peak = numerics::exp(std::max(e.exp_rate * range.low, e.exp_rate * range.high));
  return size + std::abs(e.exp_amplitude) * peak * (1 + std::abs(e.exp_rate) * p);
}

double emission_slope(const Emission& e, double p) {
  return e.e1 + 2 * e.e2 * p +
         (e.exp_amplitude == 0 ? 0 : e.exp_amplitude * e.exp_rate * numerics::exp(e.exp_rate * p));
}

}  // namespace gridswarm::envelope
