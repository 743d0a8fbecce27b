// The linear algebra of the interior-point method. Only the ramps tie a unit's periods together, so each unit has a
// tridiagonal matrix; eliminating them leaves a dense system with a row or two for each period.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace gridswarm::day {

/// The matrix A with x'Ax = sum_t diagonal[t] x[t]^2 + sum_{t > 0} couplings[t] (x[t] - x[t - 1])^2, where the diagonal
/// is positive and no coupling is negative. Its factors A = L D L' need no subtraction, so they stay accurate when the
/// weights differ by many orders of magnitude.
class TridiagonalMatrix {
 public:
  TridiagonalMatrix(std::span<const double> diagonal, std::span<const double> couplings);

  /// Replaces `values` by the inverse times them.
  void solve(std::span<double> values) const;
  /// Entries 0 to t of row t of the inverse.
  void inverse_row(std::size_t t, std::span<double> row) const;

 private:
  std::vector<double> pivots_;       ///< D
  std::vector<double> multipliers_;  ///< Below its diagonal, L holds their negatives.
  std::vector<double> inverse_diagonal_;
};

/// Solves a symmetric, positive semidefinite system in place by Cholesky's method, from its lower triangle. A direction
/// that rounding has swamped gets no step.
void solve_symmetric(std::vector<double>& matrix, std::span<double> values);

}  // namespace gridswarm::day
