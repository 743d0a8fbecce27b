#include "host/numerics/sparse_ldl.hpp"

#define EIGEN_DONT_VECTORIZE
#include <Eigen/SparseCholesky>
#include <algorithm>
#include <numeric>

namespace gridswarm::numerics {
namespace {

using EigenMatrix = Eigen::SparseMatrix<double>;

EigenMatrix pattern_of(int rows, int columns, const std::vector<Eigen::Triplet<double>>& entries) {
  EigenMatrix matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// The turn of each unknown. After the leading block H, the rest C has the pattern of C + A H A', where A joins the
/// two.
std::vector<int> elimination_order(int size, std::span<const Position> positions, int leading) {
  std::vector<int> turns(size);
  std::iota(turns.begin(), turns.end(), 0);
  const int rest = size - leading;
  if (rest < 2) return turns;
  std::vector<Eigen::Triplet<double>> h, a, c;
  for (int k = 0; k < leading; ++k) h.emplace_back(k, k, 1);
  for (int k = 0; k < rest; ++k) c.emplace_back(k, k, 1);
  for (const Position& position : positions) {
    const auto [first, second] = std::minmax(position.row, position.column);
    if (first >= leading) {
      c.emplace_back(second - leading, first - leading, 1);
    } else if (second >= leading) {
      a.emplace_back(second - leading, first, 1);
    } else if (first != second) {
      h.emplace_back(first, second, 1);
      h.emplace_back(second, first, 1);
    }
  }
  const EigenMatrix joins = pattern_of(rest, leading, a);
  const EigenMatrix joined = joins * pattern_of(leading, leading, h);
  const EigenMatrix filled = EigenMatrix(joined * EigenMatrix(joins.transpose())) + pattern_of(rest, rest, c);
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
  Eigen::AMDOrdering<int>()(filled, order);
  for (int turn = 0; turn < rest; ++turn) turns[leading + order.indices()[turn]] = leading + turn;
  return turns;
}

}  // namespace

struct SparseLdl::Factor {
  /// Shows what the analysis of the pattern has found.
  struct Decomposition : Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>, Eigen::Upper, Eigen::NaturalOrdering<int>> {
    [[nodiscard]] std::int64_t entries_in(int column) const {
      return m_matrix.outerIndexPtr()[column + 1] - m_matrix.outerIndexPtr()[column];
    }
  };

  int leading = 0;
  std::vector<int> turns;
  Eigen::SparseMatrix<double> upper;
  std::vector<int> slots;  ///< Of each position, among the values of `upper`.
  Decomposition ldl;
  std::int64_t work_to_factorise = 0;
  std::int64_t work_to_solve = 0;
};

SparseLdl::SparseLdl(int size, std::span<const Position> positions, int leading) : factor_(std::make_unique<Factor>()) {
  Factor& f = *factor_;
  f.leading = leading;
  f.turns = elimination_order(size, positions, leading);
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(positions.size());
  for (const Position& position : positions) {
    const auto [row, column] = std::minmax(f.turns[position.row], f.turns[position.column]);
    entries.emplace_back(row, column, 0);
  }
  f.upper = pattern_of(size, size, entries);
  f.slots.reserve(entries.size());
  for (const auto& entry : entries) {
    f.slots.push_back(static_cast<int>(&f.upper.coeffRef(entry.row(), entry.col()) - f.upper.valuePtr()));
  }
  f.ldl.analyzePattern(f.upper);
  for (int column = 0; column < size; ++column) {
    const std::int64_t count = f.ldl.entries_in(column) + 2;
    f.work_to_factorise += count * count / 2;
    f.work_to_solve += 2 * count;
  }
}

SparseLdl::~SparseLdl() = default;

bool SparseLdl::factorise(std::span<const double> values) {
  Factor& f = *factor_;
  std::fill_n(f.upper.valuePtr(), f.upper.nonZeros(), 0.0);
  for (std::size_t k = 0; k < values.size(); ++k) f.upper.valuePtr()[f.slots[k]] += values[k];
  f.ldl.factorize(f.upper);
  return f.ldl.info() == Eigen::Success && f.ldl.vectorD().allFinite();
}

bool SparseLdl::leading_pivots_are_positive() const {
  return (factor_->ldl.vectorD().head(factor_->leading).array() > 0).all();
}

void SparseLdl::solve(std::span<double> vector) const {
  const std::vector<int>& turns = factor_->turns;
  Eigen::VectorXd ordered(turns.size());
  for (std::size_t k = 0; k < turns.size(); ++k) ordered[turns[k]] = vector[k];
  const Eigen::VectorXd solution = factor_->ldl.solve(ordered);
  for (std::size_t k = 0; k < turns.size(); ++k) vector[k] = solution[turns[k]];
}

std::int64_t SparseLdl::work_to_factorise() const { return factor_->work_to_factorise; }
std::int64_t SparseLdl::work_to_solve() const { return factor_->work_to_solve; }

}  // namespace gridswarm::numerics
