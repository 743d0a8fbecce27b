// What one output adds to the objective in one period, and which values it may take.
#pragma once

#include <optional>
#include <vector>

#include "host/case/forecast.hpp"
#include "host/case/objective.hpp"
#include "host/envelope/pieces.hpp"
#include "host/numerics/barrier.hpp"

namespace gridswarm::grid {

using limits::Interval;
using numerics::Taylor;

/// Allowed outputs over which the objective is smooth. It ends at a limit, a zone, a change of fuel or a valve point.
struct Stretch {
  Interval range;
  std::size_t arc = 0;
  std::int64_t hump = 0;
};

Taylor emission_taylor(const Emission& emission, double x);

class OutputCurve {
 public:
  /// Any output is described as a `unit`, and a renewable plant with a smooth forecast also by its `expected` cost. The
  /// weights are for a whole period.
  OutputCurve(Unit unit, const cases::ObjectiveWeights& weights, std::optional<cases::ExpectedCost> expected = {});
  OutputCurve(const OutputCurve&) = delete;
  OutputCurve& operator=(const OutputCurve&) = delete;

  [[nodiscard]] double value(double x) const;
  /// In an hour, without its weight.
  [[nodiscard]] Taylor emission(double x) const {
    return unit_.emission ? emission_taylor(*unit_.emission, x) : Taylor();
  }

  /// The allowed output within `box` that is nearest to x, if there is any.
  [[nodiscard]] std::optional<double> nearest_allowed(double x, Interval box) const;
  /// x is allowed. Where two stretches meet, it is the cheaper one.
  [[nodiscard]] Stretch stretch_at(double x) const;
  /// The one that touches it above or below.
  [[nodiscard]] std::optional<Stretch> neighbour(const Stretch& stretch, bool above) const;
  [[nodiscard]] Taylor on(const Stretch& stretch, double x, bool with_ripple = true) const;
  [[nodiscard]] bool is_convex_on(const Stretch& stretch, bool with_ripple = true) const;
  /// The ends of all stretches, in rising order. Valve points are left out if there are very many.
  [[nodiscard]] std::vector<double> corners() const;

  /// The cost with its weight, and the emission without. `pieces` leave out an expected cost.
  [[nodiscard]] const Unit& unit() const { return unit_; }
  [[nodiscard]] const std::vector<envelope::Piece>& pieces() const { return pieces_; }
  [[nodiscard]] bool has_expected_cost() const { return expected_.has_value(); }
  [[nodiscard]] bool has_one_fuel() const { return fuels_.size() == 1; }

  const double emission_weight;
  std::vector<Interval> allowed;  ///< In rising order.
  bool is_convex = true;          ///< The allowed outputs are one interval, over which the objective is convex.
  double steepest = 0;            ///< No slope is larger in size.
  double magnitude = 0;           ///< No smaller than the sum of the sizes of its terms.
  double emission_magnitude = 0;
  double overhang = 0;  ///< The plain evaluator accepts outputs up to this far from `allowed`.

 private:
  /// What one fuel prices of one allowed interval.
  struct Arc {
    Interval range;
    const envelope::SupplierCurve* fuel;
  };

  void find_allowed();
  void measure();
  [[nodiscard]] Stretch stretch_in(std::size_t arc, double x) const;

  Unit unit_;
  std::optional<cases::ExpectedCost> expected_;
  double expected_weight_;
  std::vector<envelope::SupplierCurve> fuels_;
  std::vector<Arc> arcs_;
  std::vector<envelope::Piece> pieces_;
};

/// Whether the objective runs on from `left` to `right` without a jump, and without its slope falling.
bool joins_convexly(Taylor left, Taylor right);

}  // namespace gridswarm::grid
