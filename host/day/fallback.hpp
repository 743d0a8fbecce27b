// The feasible schedule that the host finds before a search.
#pragma once

#include "host/day/day_model.hpp"

namespace gridswarm::day {

/// Makes the periods' fallbacks one feasible schedule. Throws InfeasibleError with the first period that cannot be met.
void add_fallback(DayModel& day, const Case& system);

}  // namespace gridswarm::day
