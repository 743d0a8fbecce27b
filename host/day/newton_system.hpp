// The linear algebra of the interior-point method. Only the ramps tie a unit's periods together, so each unit has a
// tridiagonal matrix; eliminating them leaves a dense system with a row or two for each period.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace gridswarm::day {

/// A positive diagonal plus `links[t] (x[t] - x[t - 1])^2`. Its factors need no subtraction, so they stay accurate when
/// the weights differ by many orders of magnitude.
class Chain {
 public:
  Chain(std::span<const double> diagonal, std::span<const double> links);

  void solve(std::span<double> values) const;
  /// Entries 0 to t of row t of the inverse.
  void inverse_row(std::size_t t, std::span<double> row) const;

 private:
  std::vector<double> pivots_;
  std::vector<double> pulls_;  ///< The share of x[t + 1] that x[t] follows.
  std::vector<double> inverse_diagonal_;
};

/// Solves a symmetric, positive semidefinite system in place by Cholesky's method, from its lower triangle. A direction
/// that rounding has swamped gets no step.
void solve_symmetric(std::vector<double>& matrix, std::span<double> values);

}  // namespace gridswarm::day
