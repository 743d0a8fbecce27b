// Solves some consecutive periods with the zones and valve points left out, by a primal-dual interior-point method.
// Each balance and emission cap may be missed at a price, so there always is an answer, which shows what is missed.
//
// A library's answer would change with its version, and with it the bits of every search that starts from it.
#pragma once

#include "host/day/horizon.hpp"

namespace gridswarm::day {

enum class RelaxationGoal {
  kFeasible,   ///< Any schedule that misses nothing, well inside its limits if it can be.
  kLastShort,  ///< The last period as nearly met as the others allow, whatever the emission.
  kCheapest,
};

struct RelaxedSchedule {
  /// In MW. The repair of a search can finish a schedule that misses by less.
  static constexpr double kRepairableMiss = 1e-3;

  std::vector<double> outputs;          ///< Period after period, within the box and the ramps.
  double worst_miss = 0;                ///< Of a balance or a cap.
  double last_surplus = 0;              ///< Generation minus demand and loss, in the last period.
  double smooth_cost = 0;               ///< Above that of every unit at its minimum.
  std::vector<double> emission_prices;  ///< Of each period, if there is a cap.
  double work = 0;                      ///< About the number of multiplications.

  [[nodiscard]] bool feasible() const { return worst_miss <= kernels::kBalanceSlack; }
  [[nodiscard]] bool nearly_feasible() const { return worst_miss < kRepairableMiss; }
};

RelaxedSchedule solve_relaxed(const DayModel& day, const Horizon& horizon, RelaxationGoal goal);

}  // namespace gridswarm::day
