// Some consecutive periods, with limits for each unit in each of them that its ramps connect.
#pragma once

#include <functional>

#include "host/day/day_model.hpp"

namespace gridswarm::day {

struct Horizon {
  std::size_t first = 0;
  std::size_t periods = 0;
  dispatch::Box box;
};

/// `before` holds the outputs of the period before the first, or nothing.
Horizon horizon_of(const DayModel& day, std::size_t first, std::size_t periods, std::span<const double> before);

/// The prohibited gap that output k lies in; of no width if it is allowed.
kernels::Range gap_at(const DayModel& day, const Horizon& horizon, std::size_t k, double output);

/// Puts output k on one side of a gap, or else leaves the horizon as it was.
bool take_side(const DayModel& day, Horizon& horizon, std::size_t k, kernels::Range gap, bool lower);

/// The whole schedule. A long one is solved one horizon after another, keeping the first half of each.
std::vector<double> solve_by_rolling_horizon(const DayModel& day,
                                             const std::function<std::vector<double>(const Horizon&)>& solve);

}  // namespace gridswarm::day
