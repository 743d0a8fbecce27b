// Any case as outputs with their own curves, tied together by coupling rows. All that is computed from it has the same
// bits on every machine. docs/internals/grid.md explains the design.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "host/case/evaluator.hpp"
#include "host/grid/output_curve.hpp"
#include "host/heat/region.hpp"

namespace gridswarm::grid {

/// The objective of a CHP unit over a period, and the convex parts of its region.
struct Cogenerator {
  ChpUnit weighted;
  std::vector<heat::Polygon> parts;
};

/// A term of a row, as its output sees it.
struct Membership {
  std::size_t row;
  double factor;
};

class GridModel {
 public:
  /// The case is valid, and must outlive the model.
  GridModel(const Case& source, const cases::ObjectiveWeights& objective);
  GridModel(const GridModel&) = delete;
  GridModel& operator=(const GridModel&) = delete;

  /// Not for the outputs of a CHP unit.
  [[nodiscard]] const OutputCurve& curve(std::size_t output, std::size_t period) const {
    const std::vector<const OutputCurve*>& own = curves_of_[output];
    return *own[own.size() == 1 ? 0 : period];
  }
  [[nodiscard]] bool is_unit(std::size_t output) const { return output < system.units.size(); }
  [[nodiscard]] bool is_chp(std::size_t output) const { return curves_of_[output].empty(); }
  [[nodiscard]] bool may_be_off(std::size_t output, std::size_t period) const {
    return is_unit(output) && (system.units[output].commitment || cases::is_out(system.units[output], period));
  }
  /// Whether a unit's ramps can bind.
  [[nodiscard]] bool has_ramps(std::size_t unit) const { return changes[unit] != limits::kEverything; }

  /// What an output of x adds to a row. `factor` is that of its term.
  [[nodiscard]] double term(const cases::CouplingRow& row, std::size_t output, double factor, std::size_t period,
                            double x) const;
  /// The outputs at which the slope of one of its terms jumps, in rising order.
  [[nodiscard]] std::vector<double> kinks(std::size_t output, std::size_t period) const;
  /// A row's sum for the outputs of one period, less any loss, and without the earlier periods.
  [[nodiscard]] double sum(const cases::CouplingRow& row, std::size_t period, std::span<const double> outputs) const;

  const Case& system;
  const cases::Evaluator evaluator;
  const cases::OutputLayout& layout;
  const std::size_t width;
  const std::size_t periods;
  const cases::ObjectiveWeights weights;  ///< Of the totals, so a start counts `weights.cost` times.

  std::vector<cases::CouplingRow> rows;
  std::vector<double> row_scales;                    ///< The MW that about make up one unit of each row's sum.
  std::vector<std::vector<Membership>> memberships;  ///< For each output.
  std::vector<Interval> changes;  ///< By how much each unit may change from one running period to the next.
  std::vector<Cogenerator> cogenerators;

  bool is_convex = true;
  bool links_periods = false;  ///< By a ramp, a commitment or a store.
  double typical_price = 1;    ///< What one more MW adds to the objective of a period. Never 0.
  double typical_width = 1;    ///< Of an output's range, in MW.

 private:
  void add_curves(std::size_t output);
  void measure();

  std::deque<OutputCurve> curves_;
  std::vector<std::vector<const OutputCurve*>> curves_of_;  ///< For each output: one, or one for each period.
};

}  // namespace gridswarm::grid
