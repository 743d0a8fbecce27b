// The feasible schedule that the host finds before a search.
#pragma once

#include "host/day/day_model.hpp"

namespace gridswarm::day {

/// Makes the periods' anchors one feasible schedule. Throws InfeasibleError with the first period that cannot be met.
void add_anchor(DayModel& day, const Case& system);

}  // namespace gridswarm::day
