// Some consecutive periods of a model, with what the periods around them impose. A *cell* is one output in one of those
// periods, and a schedule lists the cells period after period. A unit that is off has exactly 0.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "host/commitment/rules.hpp"
#include "host/grid/model.hpp"

namespace gridswarm::grid {

/// The multiplier of a row in one period. It is positive on the row's lower limit, and negative on its upper one.
struct RowPrice {
  std::size_t row = 0;
  std::size_t period = 0;
  double price = 0;
};

class Subproblem {
 public:
  /// The whole case.
  explicit Subproblem(const GridModel& whole) : Subproblem(whole, 0, whole.periods) {}
  /// A relaxation, which knows nothing of the other periods.
  Subproblem(const GridModel& whole, std::size_t from, std::size_t count);

  /// Makes it follow the earlier periods of a schedule for the whole case.
  void follow(std::span<const double> schedule);
  /// Makes it lead into the later periods of one. Without `keeps_commitment`, only the ramps and the stores do.
  void lead_into(std::span<const double> schedule, bool keeps_commitment = true);

  /// Holds a unit on and off as in a schedule for the subproblem, which keeps its minimum times.
  void settle_commitment(std::size_t unit, std::span<const double> schedule);

  [[nodiscard]] std::size_t cells() const { return domains.size(); }
  [[nodiscard]] std::size_t output_of(std::size_t cell) const { return cell % model->width; }
  /// In the whole case.
  [[nodiscard]] std::size_t period_of(std::size_t cell) const { return first + cell / model->width; }
  [[nodiscard]] const OutputCurve& curve(std::size_t cell) const {
    return model->curve(output_of(cell), period_of(cell));
  }
  [[nodiscard]] bool may_be_off(std::size_t cell) const { return model->may_be_off(output_of(cell), period_of(cell)); }
  [[nodiscard]] bool is_off(std::size_t cell, double x) const { return x == 0 && may_be_off(cell); }
  /// `t` counts from the first period of the subproblem, as that of a RowPrice does.
  [[nodiscard]] Interval limits_of(std::size_t row, std::size_t t) const { return limits_[row * periods + t]; }

  /// The starts of a unit whose output in period t is `outputs[t * stride]`. Infinite if it breaks a minimum time.
  [[nodiscard]] double cost_of_starts(std::size_t unit, const double* outputs, std::size_t stride) const;
  /// Whether or not the schedule is feasible, apart from the minimum times.
  [[nodiscard]] double objective(std::span<const double> schedule) const;
  /// Every row's sum in every period, row after row.
  [[nodiscard]] std::vector<double> row_sums(std::span<const double> schedule) const;
  /// A little stricter than the plain evaluator, so that its rounding cannot disagree.
  [[nodiscard]] bool is_feasible(std::span<const double> schedule) const;

  /// What a unit's commitment owes to the periods around.
  struct Surroundings {
    std::optional<commitment::OnOff> before;  ///< Nothing if it is not known.
    std::vector<bool> after;                  ///< Whether it is on, for as many periods as can matter.
    bool is_settled = false;                  ///< The domains say when it is on, and its starts are part of `constant`.
  };

  const GridModel* model;
  std::size_t first;
  std::size_t periods;
  std::vector<Interval> running;  ///< For each cell, its limits unless it is off. Empty if it cannot run.
  std::vector<Interval> domains;  ///< For each cell, all that it may be. A search narrows these.
  std::vector<Surroundings> surroundings;
  double constant = 0;  ///< Of the objective.

 private:
  void keep_within_ramp(std::size_t cell, Interval reach);
  void shift_limits(std::size_t row, Interval earlier);

  std::vector<Interval> limits_;
};

}  // namespace gridswarm::grid
