#include "host/day/newton_system.hpp"

#include <cmath>

namespace gridswarm::day {
namespace {

/// Smaller entries are set to 0, because arithmetic on subnormal numbers is very slow.
constexpr double kNegligible = 1e-60;
/// A pivot that has fallen to this share of its diagonal entry holds nothing but rounding.
constexpr double kLeastPivot = 1e-15;

}  // namespace

TridiagonalMatrix::TridiagonalMatrix(std::span<const double> diagonal, std::span<const double> couplings)
    : pivots_(diagonal.size()), multipliers_(diagonal.size()), inverse_diagonal_(diagonal.size()) {
  const std::size_t size = diagonal.size();
  double from_before = 0;
  for (std::size_t t = 0; t < size; ++t) {
    const double uncoupled = diagonal[t] + from_before;
    const double coupling = t + 1 < size ? couplings[t + 1] : 0;
    pivots_[t] = uncoupled + coupling;
    multipliers_[t] = coupling / pivots_[t];
    from_before = uncoupled * multipliers_[t];
  }
  double after = 0;
  for (std::size_t t = size; t-- > 0;)
    after = inverse_diagonal_[t] = 1 / pivots_[t] + multipliers_[t] * multipliers_[t] * after;
}

void TridiagonalMatrix::solve(std::span<double> values) const {
  for (std::size_t t = 1; t < values.size(); ++t) values[t] += multipliers_[t - 1] * values[t - 1];
  double after = 0;
  for (std::size_t t = values.size(); t-- > 0;) after = values[t] = values[t] / pivots_[t] + multipliers_[t] * after;
}

void TridiagonalMatrix::inverse_row(std::size_t t, std::span<double> row) const {
  row[t] = inverse_diagonal_[t];
  for (std::size_t s = t; s-- > 0;) row[s] = row[s + 1] > kNegligible ? multipliers_[s] * row[s + 1] : 0;
}

void solve_symmetric(std::vector<double>& matrix, std::span<double> values) {
  const std::size_t size = values.size();
  const auto minus_dot = [&matrix, size](std::size_t row, const double* other, std::size_t count, double from) {
    for (std::size_t k = 0; k < count; ++k) from -= matrix[row * size + k] * other[k];
    return from;
  };
  // The diagonal ends up holding reciprocals.
  for (std::size_t r = 0; r < size; ++r) {
    double* row = &matrix[r * size];
    for (std::size_t c = 0; c < r; ++c) {
      const double entry = minus_dot(c, row, c, row[c]) * matrix[c * size + c];
      row[c] = std::abs(entry) > kNegligible ? entry : 0;
    }
    const double pivot = minus_dot(r, row, r, row[r]);
    row[r] = pivot > kLeastPivot * row[r] ? 1 / std::sqrt(pivot) : 0;
    values[r] = minus_dot(r, values.data(), r, values[r]) * row[r];
  }
  for (std::size_t r = size; r-- > 0;) {
    values[r] *= matrix[r * size + r];
    for (std::size_t c = 0; c < r; ++c) values[c] -= matrix[r * size + c] * values[r];
  }
}

}  // namespace gridswarm::day
