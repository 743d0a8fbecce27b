// A one-period case in the kernels' terms, while the host works on it. What is computed from it steers the search, so
// it uses the kernels' own elementary functions, never libm's.
#pragma once

#include <span>
#include <vector>

#include "gridswarm/case.hpp"
#include "host/case/objective.hpp"
#include "kernels/dispatch/table.hpp"

namespace gridswarm::dispatch {

using kernels::FuelCurve;
using kernels::Range;
using kernels::UnitRow;

/// For each unit, limits that are allowed outputs themselves.
using Box = std::vector<Range>;

struct PeriodModel {
  kernels::DispatchTable table{};
  std::vector<UnitRow> units;
  std::vector<FuelCurve> curves;
  std::vector<Range> ranges;
  std::vector<double> loss_matrix;
  std::vector<double> loss_linear;
  std::vector<double> candidate_outputs;
  std::vector<double> reduced_costs;

  [[nodiscard]] std::size_t size() const { return units.size(); }
  [[nodiscard]] std::span<const FuelCurve> curves_of(std::size_t i) const;
  [[nodiscard]] std::span<const Range> ranges_of(std::size_t i) const;
  /// The nearest allowed outputs on each side: twice `output` if that is allowed.
  [[nodiscard]] Range gap_around(std::size_t i, double output) const;
  [[nodiscard]] Box box() const;
  [[nodiscard]] double emission(std::span<const double> outputs) const;
  /// The table and its arrays as one block.
  [[nodiscard]] std::vector<double> pack() const;
};

/// Knuth's two-sum keeps what each addition rounds away.
class ExactSum {
 public:
  explicit ExactSum(double start) : sum_(start) {}

  [[nodiscard]] double value() const { return sum_ + rounding_; }
  void add(double term) {
    const double next = sum_ + term;
    const double added = next - sum_;
    rounding_ += (sum_ - (next - added)) + (term - added);
    sum_ = next;
  }

 private:
  double sum_;
  double rounding_ = 0;
};

/// A dispatch whose losses are kept up to date as units move.
class TrackedDispatch {
 public:
  TrackedDispatch(const PeriodModel& model, std::vector<double> outputs);

  [[nodiscard]] const std::vector<double>& outputs() const { return outputs_; }
  /// Generation minus demand and loss.
  [[nodiscard]] double surplus() const { return surplus_.value(); }
  /// Moving unit i by d adds delivery(i) d - self_loss(i) d^2 to the surplus.
  [[nodiscard]] double delivery(std::size_t i) const;
  [[nodiscard]] double self_loss(std::size_t i) const;
  void move(std::size_t i, double to);

 private:
  const PeriodModel* model_;
  std::vector<double> outputs_;
  std::vector<double> loss_product_;
  ExactSum surplus_;
};

/// What the unit adds to the objective, fuel by fuel. Its output stands for the loss, which is generation less demand.
std::vector<FuelCurve> objective_curves(const Unit& unit, const cases::ObjectiveWeights& weights);

/// The curves of a balanced dispatch add up to the objective. Throws InfeasibleError if a unit has no allowed output.
PeriodModel build_model(const Case& system, const cases::ObjectiveWeights& of_totals = {});

/// The number of coordinates that an algorithm sees: the units, and one for all the wind.
int search_dimension(const Case& system);
/// Shares the last coordinate out among the wind farms, the cheapest first.
std::vector<double> to_dispatch(const Case& system, std::span<const double> point, std::size_t period = 0);
/// The reverse.
std::vector<double> to_point(const Case& system, std::span<const double> dispatch);

}  // namespace gridswarm::dispatch
