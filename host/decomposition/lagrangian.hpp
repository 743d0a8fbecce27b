// What the multipliers of the rows add to each cell. For any multipliers of the right signs, no feasible schedule has
// an objective below `constant` plus the least priced value of each asset.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "host/decomposition/assets.hpp"
#include "host/envelope/loss_form.hpp"

namespace gridswarm::decomposition {

using grid::RowPrice;

/// The loss of each period as its tangent plane at a centre, plus a term that lies between two diagonal forms.
class LossEnclosure {
 public:
  /// `schedule` is the first centre.
  LossEnclosure(const Subproblem& problem, std::span<const double> schedule, limits::Budget& budget);

  void move_to(std::span<const double> schedule);
  /// What a cell adds to the loss, beyond the loss at the centre: at least that, or else at most.
  [[nodiscard]] double change(std::size_t cell, double x, bool at_least) const {
    const double step = x - centre[cell];
    return step * (slopes[cell] + step * curvature(cell, at_least));
  }
  [[nodiscard]] double curvature(std::size_t cell, bool at_least) const {
    return (at_least ? below_ : above_)[cell % below_.size()];
  }

  std::vector<double> centre;
  std::vector<double> slopes;
  std::vector<double> at_centre;  ///< For each period.

 private:
  const Subproblem& problem_;
  std::vector<std::size_t> outputs_;
  std::optional<envelope::LossForm> form_;
  std::vector<double> below_;
  std::vector<double> above_;
};

class Lagrangian {
 public:
  explicit Lagrangian(const Subproblem& problem) : problem_(problem) {}

  void set(std::span<const RowPrice> prices, const LossEnclosure& loss);
  /// Prices the ramps too, as a ConvexSolution does. A ramp binds only between running periods, so one whose unit may
  /// be off is left out. Returns the cell that keeps the dearest of those from being priced.
  std::optional<std::size_t> add_ramps(std::span<const double> ramp_prices, std::span<const Interval> domains);

  /// The terms that are straight between the cell's kinks, if it is not off.
  [[nodiscard]] double kinked(std::size_t cell, double x) const;
  /// All that the multipliers add.
  [[nodiscard]] double added(std::size_t cell, double x) const;
  [[nodiscard]] bool has_kinked_terms(std::size_t cell) const { return !kinked_[cell].empty(); }
  [[nodiscard]] double priced(const Asset& asset, std::span<const double> point) const;

  std::vector<envelope::SupplierPrices> smooth;  ///< For each cell.
  double constant = 0;
  double allowance = 0;  ///< By which the tolerances of the rows, and rounding, can lower the bound.

 private:
  struct KinkedTerm {
    std::size_t row;
    double factor;
    double price;
  };

  void add_row(const RowPrice& price);
  void add_loss(const RowPrice& price, const LossEnclosure& loss);

  const Subproblem& problem_;
  std::vector<std::vector<KinkedTerm>> kinked_;
};

}  // namespace gridswarm::decomposition
