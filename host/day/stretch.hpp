// Some consecutive periods, with limits for each unit in each of them that its ramps connect.
#pragma once

#include <functional>

#include "host/day/day_model.hpp"

namespace gridswarm::day {

struct Stretch {
  std::size_t first = 0;
  std::size_t periods = 0;
  dispatch::Box box;
};

/// `before` holds the outputs of the period before the first, or nothing.
Stretch stretch_of(const DayModel& day, std::size_t first, std::size_t periods, std::span<const double> before);

/// The prohibited gap that output k lies in; of no width if it is allowed.
kernels::Range gap_at(const DayModel& day, const Stretch& stretch, std::size_t k, double output);

/// Puts output k on one side of a gap, or else leaves the stretch as it was.
bool take_side(const DayModel& day, Stretch& stretch, std::size_t k, kernels::Range gap, bool lower);

/// The whole schedule. A long one is solved stretch after stretch, keeping the first half of each.
std::vector<double> roll(const DayModel& day, const std::function<std::vector<double>(const Stretch&)>& solve);

}  // namespace gridswarm::day
