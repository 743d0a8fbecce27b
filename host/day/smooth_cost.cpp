#include "host/day/smooth_cost.hpp"

#include <algorithm>

namespace gridswarm::day {

namespace lane = kernels::portable;

lane::Derivatives<double> smooth_derivatives(const dispatch::PeriodModel& model, std::size_t unit, double output) {
  const auto curves = model.curves_of(unit);
  const double low = curves.front().low;
  const double half = 0.5 * (curves.back().high - low);
  if (curves.size() == 1 || half == 0) return lane::smooth_derivatives(curves[0], output);
  const auto middle = std::ranges::find_if(curves, [&](const auto& curve) { return curve.high >= low + half; });
  const double first = lane::cost_on(curves.front(), low);
  const double last = lane::cost_on(curves.back(), curves.back().high);
  const double curvature = std::max(first - 2 * lane::cost_on(*middle, low + half) + last, 0.0) / (half * half);
  return {(last - first) / (2 * half) + curvature * (output - low - half), curvature};
}

/// Simpson's rule on the slope, which is exact for a polynomial cost.
double smooth_cost_above_minimum(const dispatch::PeriodModel& model, std::size_t unit, double output) {
  const double low = model.curves_of(unit).front().low;
  const auto slope = [&](double at) { return smooth_derivatives(model, unit, at).slope; };
  return (output - low) * (slope(low) + 4 * slope(0.5 * (low + output)) + slope(output)) / 6;
}

}  // namespace gridswarm::day
