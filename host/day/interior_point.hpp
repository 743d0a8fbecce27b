// Solves a stretch of periods with the zones and valve points left out, by a primal-dual interior-point method. Each
// balance and emission cap may be missed at a price, so there always is an answer, and it shows what cannot be met.
//
// A library's answer would change with its version, and with it the bits of every search that starts from it.
#pragma once

#include "host/day/day_model.hpp"

namespace gridswarm::day {

/// Some consecutive periods, with limits for each unit in each of them.
struct Stretch {
  std::size_t first = 0;
  std::size_t periods = 0;
  dispatch::Box box;
};

enum class Goal {
  kFeasible,   ///< Any schedule that misses nothing, well inside its limits if it can be.
  kLastShort,  ///< The last period as nearly met as the others allow, whatever the emission.
  kCheapest,
};

struct Relaxed {
  std::vector<double> outputs;  ///< Within the box and the ramps.
  bool feasible = false;
  double last_surplus = 0;
  std::vector<double> emission_prices;  ///< Of each period, if there is a cap.
  double work = 0;                      ///< About the number of multiplications.
};

Relaxed solve_relaxed(const DayModel& day, const Stretch& stretch, Goal goal);

}  // namespace gridswarm::day
