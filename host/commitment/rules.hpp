// When a unit that may be off can start and stop, and what a start costs.
#pragma once

#include "gridswarm/case.hpp"

namespace gridswarm::commitment {

/// Whether a unit is on, and for how many hours it has been so.
struct OnOff {
  bool on = true;
  double hours = 0;

  /// After one more period, in which the unit `runs` or not.
  [[nodiscard]] OnOff after(bool runs, double period_hours) const {
    return {runs, (runs == on ? hours : 0) + period_hours};
  }
};

/// Before the first period. A unit that always runs has been on for ever.
OnOff initial_status(const Unit& unit);

/// The hours for which the unit must still stay as it is; 0 if it may switch.
double hours_to_wait(const Commitment& rules, OnOff status);
/// The same in whole periods.
int periods_to_wait(const Commitment& rules, OnOff status, double period_hours);

/// For how many more whole periods a unit that is off can stay so, and still start hot. Negative if it is cold.
int periods_until_cold(const Commitment& rules, double hours_off, double period_hours);
double start_cost(const Commitment& rules, double hours_off);
Commitment with_weighted_starts(Commitment rules, double weight);
/// After a stop that is not known.
double least_start_cost(const Commitment& rules);

}  // namespace gridswarm::commitment
