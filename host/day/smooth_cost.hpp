// A unit's cost without its valve points. Several fuels are replaced by the convex parabola through the ends and the
// middle of their joint curve, or by the chord if that parabola is concave.
#pragma once

#include "host/dispatch/period_model.hpp"
#include "kernels/dispatch/curves.hpp"

namespace gridswarm::day {

kernels::portable::Derivatives<double> smooth_derivatives(const dispatch::PeriodModel& model, std::size_t unit,
                                                          double output);
double smooth_cost_above_minimum(const dispatch::PeriodModel& model, std::size_t unit, double output);

}  // namespace gridswarm::day
