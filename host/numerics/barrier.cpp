// With the distances w to the bounds and their multipliers z, each step solves
//
//   [ H + z/w   J' ] [  dx ]   [ J'y - gradient + (the wanted products w z) / w ]
//   [ J         0  ] [ -dy ] = [ targets - rows                                 ]
//
// where H is the Hessian of the Lagrangian and J the Jacobian of the rows.
#include "host/numerics/barrier.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "host/numerics/sparse_ldl.hpp"

namespace gridswarm::numerics {
namespace {

class BarrierMethod {
 public:
  BarrierMethod(const SmoothProgram& program, limits::Budget& budget)
      : program_(program),
        budget_(budget),
        n_(static_cast<int>(program.bounds.size())),
        m_(static_cast<int>(program.targets.size())),
        x_(n_),
        y_(m_),
        is_fixed_(n_) {
    start();
    evaluate();
    factor_.emplace(n_ + m_, positions_, n_);
    budget_.steps += 8 * std::ssize(positions_);
  }

  BarrierSolution solve() {
    constexpr int kMostIterations = 150;
    constexpr int kMostWithoutGain = 12;
    BarrierSolution best{x_, y_};
    double least = limits::kInfinity;
    for (int iteration = 0, stalled = 0; iteration < kMostIterations; ++iteration) {
      const double now = error();
      // Near the answer, rounding is the only cause of a stall.
      stalled = now < 0.9 * least ? 0 : stalled + (least < 1e3 ? 4 : 1);
      if (now < least) {
        least = now;
        best = {x_, y_};
      }
      if (now <= 1 || stalled >= kMostWithoutGain || budget_.is_cut_short() || !factorise()) break;
      take_step();
      evaluate();
      budget_.steps += (factor_->work_to_factorise() + 4 * factor_->work_to_solve()) / 10 + 3 * std::ssize(positions_);
    }
    return best;
  }

 private:
  /// One bound of one variable.
  struct Bound {
    int variable;
    double sign;  ///< 1 for a lower bound.
    double distance;
    double multiplier = 0;
    double change = 0;  ///< Of the multiplier, in the step at hand.
    double wanted = 0;  ///< The product that the step aims at.
  };

  /// In the middle of the bounds, with products that are large enough for any gradient.
  void start() {
    constexpr double kLeastWidth = 1e-11;
    double steepest = program_.typical_slope;
    for (const auto& term : program_.linear) {
      if (term.row == SmoothProgram::kCost) steepest = std::max(steepest, std::abs(term.factor));
    }
    for (int j = 0; j < n_; ++j) {
      const limits::Interval range = program_.bounds[j];
      is_fixed_[j] = range.width() < kLeastWidth ? 1 : 0;
      const double distance = is_fixed_[j] != 0        ? 0
                              : std::isinf(range.high) ? program_.typical_width
                                                       : range.width() / 2;
      x_[j] = range.low + distance;
      if (is_fixed_[j] != 0) continue;
      const double multiplier = steepest * program_.typical_width / distance;
      bounds_.push_back({j, 1, distance, multiplier});
      if (!std::isinf(range.high)) bounds_.push_back({j, -1, distance, multiplier});
    }
  }

  /// The entries come in the same order every time. The diagonal is first.
  void add_entry(int row, int column, double value) {
    if (!factor_) positions_.push_back({row, column});
    const bool is_cut_out = (row < n_ && is_fixed_[row] != 0) || (column < n_ && is_fixed_[column] != 0);
    values_.push_back(is_cut_out ? 0 : value);
  }

  [[nodiscard]] double weight_of(int row) const { return row == SmoothProgram::kCost ? 1 : -y_[row]; }

  void add_slope(int row, int variable, double slope) {
    gradient_[variable] += weight_of(row) * slope;
    if (row != SmoothProgram::kCost) add_entry(n_ + row, variable, slope);
  }

  void add_value(int row, double value) {
    if (row != SmoothProgram::kCost) residuals_[row] -= value;
  }

  void evaluate() {
    values_.clear();
    for (int k = 0; k < n_ + m_; ++k) add_entry(k, k, 0);
    gradient_.assign(n_, 0);
    residuals_ = program_.targets;
    for (const auto& [row, variable, factor] : program_.linear) {
      add_value(row, factor * x_[variable]);
      add_slope(row, variable, factor);
    }
    for (const auto& [row, variable, at] : program_.curved) {
      const Taylor term = at(x_[variable]);
      add_value(row, term.value);
      add_slope(row, variable, term.slope);
      values_[variable] += weight_of(row) * term.curvature;
    }
    for (const auto& [row, first, second, factor] : program_.products) {
      add_value(row, factor * x_[first] * x_[second]);
      add_slope(row, first, factor * x_[second]);
      add_slope(row, second, factor * x_[first]);
      add_entry(first, second, weight_of(row) * factor * (first == second ? 2 : 1));
    }
  }

  [[nodiscard]] double mean_product(double step) const {
    double sum = 0;
    for (const Bound& bound : bounds_) {
      const double moved = step == 0 ? 0 : step * bound.sign * direction_[bound.variable];
      sum += (bound.distance + moved) * (bound.multiplier + step * bound.change);
    }
    return bounds_.empty() ? 0 : sum / static_cast<double>(bounds_.size());
  }

  /// As a multiple of what is good enough.
  [[nodiscard]] double error() const {
    constexpr double kProduct = 1e-12;
    constexpr double kResidual = 1e-10;
    constexpr double kStationary = 1e-9;
    std::vector<double> pulls = gradient_;
    std::vector<double> sizes(n_, program_.typical_slope);
    for (const Bound& bound : bounds_) {
      pulls[bound.variable] -= bound.sign * bound.multiplier;
      sizes[bound.variable] += bound.multiplier;
    }
    double worst = mean_product(0) / (kProduct * program_.typical_slope);
    for (int j = 0; j < n_; ++j) {
      if (is_fixed_[j] == 0) worst = std::max(worst, std::abs(pulls[j]) / (kStationary * sizes[j]));
    }
    for (int r = 0; r < m_; ++r) {
      worst = std::max(worst, std::abs(residuals_[r]) / (kResidual + 1e-14 * std::abs(program_.targets[r])));
    }
    return worst;
  }

  /// Where the problem is not convex, the diagonal grows until the step leads downhill.
  bool factorise() {
    constexpr int kMostTries = 10;
    const double typical_curvature = program_.typical_slope / program_.typical_width;
    for (int j = 0; j < n_; ++j) values_[j] = is_fixed_[j] != 0 ? 1 : values_[j] + 1e-9 * typical_curvature;
    for (const Bound& bound : bounds_) values_[bound.variable] += bound.multiplier / bound.distance;
    double added = 1e-5 * typical_curvature;
    for (int tries = 0; tries < kMostTries; ++tries, added *= 10) {
      // Rows that repeat each other would give a pivot of 0, so each gets a little of its own diagonal.
      std::fill_n(values_.begin() + n_, m_, -1e-18);
      for (std::size_t k = n_ + m_; k < values_.size(); ++k) {
        const auto [row, column] = positions_[k];
        if (row >= n_) values_[row] -= 1e-14 * values_[k] * values_[k] / std::abs(values_[column]);
      }
      if (factor_->factorise(values_) && factor_->leading_pivots_are_positive()) return true;
      for (int j = 0; j < n_; ++j) values_[j] += added;
    }
    return false;
  }

  /// Returns the longest step that keeps every distance and multiplier positive.
  double find_direction(int refinements) {
    std::vector<double> wanted(n_);
    for (int j = 0; j < n_; ++j) wanted[j] = is_fixed_[j] != 0 ? 0 : -gradient_[j];
    for (const Bound& bound : bounds_) wanted[bound.variable] += bound.sign * bound.wanted / bound.distance;
    wanted.insert(wanted.end(), residuals_.begin(), residuals_.end());
    direction_ = wanted;
    factor_->solve(direction_);
    for (; refinements > 0; --refinements) {
      std::vector<double> left = wanted;
      for (std::size_t k = 0; k < values_.size(); ++k) {
        const auto [row, column] = positions_[k];
        if (column >= n_) continue;
        left[row] -= values_[k] * direction_[column];
        if (row != column) left[column] -= values_[k] * direction_[row];
      }
      factor_->solve(left);
      for (std::size_t k = 0; k < left.size(); ++k) direction_[k] += left[k];
    }
    double longest = limits::kInfinity;
    for (Bound& bound : bounds_) {
      const double moved = bound.sign * direction_[bound.variable];
      bound.change = (bound.wanted - bound.multiplier * moved) / bound.distance - bound.multiplier;
      if (moved < 0) longest = std::min(longest, -bound.distance / moved);
      if (bound.change < 0) longest = std::min(longest, -bound.multiplier / bound.change);
    }
    return longest;
  }

  void take_step() {
    constexpr double kShareOfTheWay = 0.995;
    constexpr double kShortStep = 0.1;
    const double product = mean_product(0);
    for (Bound& bound : bounds_) bound.wanted = 0;
    const double predicted = std::min(1.0, find_direction(0));
    const double shrinking = product > 0 ? mean_product(predicted) / product : 0;
    // The products wait for the rest, since a point that has reached its bounds too early cannot leave them.
    const double centre =
        std::max(product * std::max(shrinking * shrinking * shrinking, 1e-3), 1e-13 * program_.typical_slope);
    for (Bound& bound : bounds_) {
      bound.wanted = centre - predicted * bound.sign * direction_[bound.variable] * bound.change;
    }
    double longest = find_direction(1);
    if (longest < kShortStep) {
      for (Bound& bound : bounds_) bound.wanted = 0.5 * product;
      longest = find_direction(1);
    }
    const double step = std::min(1.0, kShareOfTheWay * longest);
    for (int j = 0; j < n_; ++j) x_[j] = program_.bounds[j].nearest(x_[j] + step * direction_[j]);
    for (int r = 0; r < m_; ++r) y_[r] -= step * direction_[n_ + r];
    for (Bound& bound : bounds_) {
      bound.distance += step * bound.sign * direction_[bound.variable];
      bound.multiplier += step * bound.change;
    }
  }

  const SmoothProgram& program_;
  limits::Budget& budget_;
  int n_;
  int m_;
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<char> is_fixed_;
  std::vector<Bound> bounds_;

  std::vector<double> gradient_;  ///< Of the cost less y times the rows.
  std::vector<double> residuals_;
  std::vector<Position> positions_;
  std::vector<double> values_;
  std::optional<SparseLdl> factor_;
  std::vector<double> direction_;
};

}  // namespace

BarrierSolution minimise_by_barrier(const SmoothProgram& program, limits::Budget& budget) {
  return BarrierMethod(program, budget).solve();
}

}  // namespace gridswarm::numerics
