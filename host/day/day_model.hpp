// A case with several periods in the kernels' terms, while the host works on it. Like a one-period model, it steers the
// search, so nothing that is computed from it calls libm.
#pragma once

#include <span>
#include <vector>

#include "host/dispatch/flat_table.hpp"
#include "host/dispatch/period_model.hpp"
#include "host/limits/budget.hpp"
#include "kernels/day/table.hpp"

namespace gridswarm::day {

struct DayModel {
  kernels::DayTable table{};
  /// Each with the limits that `p_previous` allows by then, and without the loss matrix, which they share.
  std::vector<dispatch::PeriodModel> periods;
  std::vector<double> loss_matrix;
  std::vector<kernels::Ramp> ramps;
  std::size_t paired_units = 0;            ///< The moves of `auto` take two of this many units, from the first.
  const limits::Budget* budget = nullptr;  ///< If it is cut short, the search for a fallback throws OutOfTime.

  [[nodiscard]] std::size_t units() const { return ramps.size(); }
  /// Generation minus demand and loss. `deliveries` gets what one more MW from each unit would add to that.
  double surplus(std::size_t period, std::span<const double> outputs, std::span<double> deliveries) const;
  /// The tables and their arrays as one block.
  [[nodiscard]] dispatch::FlatTable pack() const;
  /// Fills in the rest of `table` from the periods and the ramps.
  void finish_table();
};

/// Leaves room for the rounding of outputs so large that it would exceed the tolerance.
kernels::Ramp ramp_of(const Unit& unit);

/// Throws InfeasibleError, naming the period, if a unit has no allowed output. It has no fallback yet.
DayModel build_day(const Case& system, const cases::ObjectiveWeights& weights, const limits::Budget& budget);
/// Gives each period a fallback of its own, whatever the ramps. Throws InfeasibleError, naming one that finds none.
void add_period_fallbacks(DayModel& day, const Case& system);
/// From a dispatch of the whole case.
void set_fallback(DayModel& day, const Case& system, std::span<const double> dispatch);

/// The outputs of the units and of each wind farm, period after period.
std::vector<double> to_schedule(const Case& system, std::span<const double> point);

}  // namespace gridswarm::day
