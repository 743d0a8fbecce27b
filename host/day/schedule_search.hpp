// The schedules that the host finds before a search.
#pragma once

#include "host/day/day_model.hpp"

namespace gridswarm::day {

/// Makes the periods' anchors one feasible schedule. Throws InfeasibleError with the first period that cannot be met.
void add_anchor(DayModel& day, const Case& system);

/// The cheapest schedule without valve points and zones, and its prices of emission.
void add_plan(DayModel& day);

}  // namespace gridswarm::day
