// Finds a schedule for some consecutive periods with the zones left out, by a primal-dual interior-point method. Each
// balance and emission cap may be missed at a price, so there always is an answer, which shows what is missed.
//
// The released bits of every named algorithm on a day depend on this fallback, so it stays as it is. Whatever it cannot
// do belongs in host/grid/.
#pragma once

#include "host/day/horizon.hpp"

namespace gridswarm::day {

enum class RelaxationGoal {
  kFeasible,   ///< Any schedule that misses nothing, well inside its limits if it can be.
  kLastShort,  ///< The last period as nearly met as the others allow, whatever the emission.
};

struct RelaxedSchedule {
  std::vector<double> outputs;  ///< Period after period, within the box and the ramps.
  double worst_miss = 0;        ///< Of a balance or a cap.
  double last_surplus = 0;      ///< Generation minus demand and loss, in the last period.
  double work = 0;              ///< About the number of multiplications.

  [[nodiscard]] bool feasible() const { return worst_miss <= kernels::kBalanceSlack; }
};

RelaxedSchedule solve_relaxed(const DayModel& day, const Horizon& horizon, RelaxationGoal goal);

}  // namespace gridswarm::day
