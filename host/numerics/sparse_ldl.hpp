// Solves sparse symmetric systems by Eigen's LDL' factorisation. Eigen is compiled here with the project's own flags
// and without its vector code, so the answers have the same bits on every machine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace gridswarm::numerics {

/// A place in a matrix.
struct Position {
  int row = 0;
  int column = 0;
};

class SparseLdl {
 public:
  /// `positions` holds each entry in either triangle; those at one place add up. There is no pivoting. The first
  /// `leading` unknowns are eliminated first, and the others in an order that keeps the factor sparse.
  SparseLdl(int size, std::span<const Position> positions, int leading = 0);
  SparseLdl(const SparseLdl&) = delete;
  SparseLdl& operator=(const SparseLdl&) = delete;
  ~SparseLdl();

  /// `values` has one for each position. False if a pivot is 0 or not finite.
  bool factorise(std::span<const double> values);
  [[nodiscard]] bool leading_pivots_are_positive() const;
  /// Replaces the right-hand side by the solution.
  void solve(std::span<double> vector) const;

  /// About the multiplications of one factorisation, and of one solution.
  [[nodiscard]] std::int64_t work_to_factorise() const;
  [[nodiscard]] std::int64_t work_to_solve() const;

 private:
  struct Factor;
  std::unique_ptr<Factor> factor_;
};

}  // namespace gridswarm::numerics
