// A case with several periods in the kernels' terms, while the host works on it. Like a one-period model, it steers the
// search, so nothing that is computed from it calls libm.
#pragma once

#include <span>
#include <vector>

#include "host/dispatch/period_model.hpp"
#include "kernels/day/table.hpp"

namespace gridswarm::day {

struct DayModel {
  kernels::DayTable table{};
  /// Each with the limits that `p_previous` allows by then, and without the loss matrix, which they share.
  std::vector<dispatch::PeriodModel> periods;
  std::vector<double> loss_matrix;
  std::vector<kernels::Ramp> ramps;
  std::vector<double> initial_schedule;

  [[nodiscard]] std::size_t units() const { return ramps.size(); }
  /// Generation minus demand and loss. `deliveries` gets what one more MW from each unit would add to that.
  double surplus(std::size_t period, std::span<const double> outputs, std::span<double> deliveries) const;
  /// The tables and their arrays as one block.
  [[nodiscard]] std::vector<double> pack() const;
};

/// Throws InfeasibleError, naming the period, if one cannot be met even on its own.
DayModel build_day(const Case& system, const cases::ObjectiveWeights& weights);

/// The outputs of the units and of each wind farm, period after period.
std::vector<double> to_schedule(const Case& system, std::span<const double> point);

}  // namespace gridswarm::day
