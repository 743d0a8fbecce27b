// The schedule from which `auto` starts.
#pragma once

#include "host/day/day_model.hpp"

namespace gridswarm::day {

/// The cheapest schedule without valve points and without the zones that units can step over, and its prices of
/// emission.
void add_plan(DayModel& day);

}  // namespace gridswarm::day
