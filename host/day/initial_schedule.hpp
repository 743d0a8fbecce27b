// The schedule from which `auto` starts.
#pragma once

#include "host/day/day_model.hpp"

namespace gridswarm::day {

/// About the cheapest schedule without valve points, and its prices of emission.
void add_initial_schedule(DayModel& day);

}  // namespace gridswarm::day
