#include "host/day/horizon.hpp"

#include <algorithm>

namespace gridswarm::day {
namespace {

using kernels::kRampSlack;
using kernels::Range;

/// The work grows with the cube of the periods, so more than twice this many are solved this many at a time.
constexpr std::size_t kLongestHorizon = 168;

/// Narrows `limits` to `wanted`, and on to allowed outputs. False if nothing is left.
bool narrow(std::span<const Range> allowed, Range& limits, Range wanted) {
  const double low = std::max(limits.low, wanted.low);
  const double high = std::min(limits.high, wanted.high);
  const auto first = std::ranges::find_if(allowed, [&](Range range) { return range.high >= low - kRampSlack; });
  if (first == allowed.end() || std::max(first->low, low) > high + kRampSlack) return false;
  auto last = first;
  while (last + 1 != allowed.end() && (last + 1)->low <= high + kRampSlack) ++last;
  limits.low = std::clamp(low, first->low, first->high);
  limits.high = std::max(std::clamp(high, last->low, last->high), limits.low);
  return true;
}

/// Narrows unit i's limits to what its ramps connect. A zone that is wider than a ramp stops it.
bool connect(const DayModel& day, Horizon& horizon, std::size_t i) {
  const kernels::Ramp ramp = day.ramps[i];
  const auto limits = [&](std::size_t t) -> Range& { return horizon.box[t * day.units() + i]; };
  const auto follow = [&](std::size_t t, Range from, double down, double up) {
    return narrow(day.periods[horizon.first + t].ranges_of(i), limits(t), {from.low - down, from.high + up});
  };
  for (std::size_t t = 1; t < horizon.periods; ++t) {
    if (!follow(t, limits(t - 1), ramp.down, ramp.up)) return false;
  }
  for (std::size_t t = horizon.periods - 1; t-- > 0;) {
    if (!follow(t, limits(t + 1), ramp.up, ramp.down)) return false;
  }
  return true;
}

}  // namespace

Horizon horizon_of(const DayModel& day, std::size_t first, std::size_t periods, std::span<const double> before) {
  Horizon horizon{first, periods};
  for (std::size_t t = first; t < first + periods; ++t) {
    const dispatch::Box box = day.periods[t].box();
    horizon.box.insert(horizon.box.end(), box.begin(), box.end());
  }
  // Neither step can fail, since a unit can stay where it is.
  for (std::size_t i = 0; i < day.units(); ++i) {
    if (!before.empty()) {
      narrow(day.periods[first].ranges_of(i), horizon.box[i],
             {before[i] - day.ramps[i].down, before[i] + day.ramps[i].up});
    }
    connect(day, horizon, i);
  }
  return horizon;
}

Range gap_at(const DayModel& day, const Horizon& horizon, std::size_t k, double output) {
  return day.periods[horizon.first + k / day.units()].gap_around(k % day.units(), output);
}

bool take_side(const DayModel& day, Horizon& horizon, std::size_t k, Range gap, bool lower) {
  Range& limits = horizon.box[k];
  if (lower ? limits.low > gap.low : limits.high < gap.high) return false;
  std::vector<Range> before;
  for (std::size_t j = k % day.units(); j < horizon.box.size(); j += day.units()) before.push_back(horizon.box[j]);
  limits =
      lower ? Range{limits.low, std::min(limits.high, gap.low)} : Range{std::max(limits.low, gap.high), limits.high};
  if (connect(day, horizon, k % day.units())) return true;
  for (std::size_t t = 0; t < before.size(); ++t) horizon.box[t * day.units() + k % day.units()] = before[t];
  return false;
}

std::vector<double> solve_by_rolling_horizon(const DayModel& day,
                                             const std::function<std::vector<double>(const Horizon&)>& solve) {
  std::vector<double> schedule;
  const std::size_t n = day.units();
  for (std::size_t first = 0; first < day.periods.size(); first = schedule.size() / n) {
    const std::size_t left = day.periods.size() - first;
    const std::size_t periods = left <= 2 * kLongestHorizon ? left : kLongestHorizon;
    std::vector<double> outputs = solve(horizon_of(day, first, periods, std::span(schedule).last(first == 0 ? 0 : n)));
    if (periods < left) outputs.resize(periods / 2 * n);
    schedule.insert(schedule.end(), outputs.begin(), outputs.end());
  }
  return schedule;
}

}  // namespace gridswarm::day
