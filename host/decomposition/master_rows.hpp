// The rows of a master problem. Each is one side of a coupling row in one period, in MW. Most join only once the
// master's solution has broken them. So does a ramp, where the levels have rounded it up.
#pragma once

#include <span>
#include <vector>

#include "host/decomposition/lagrangian.hpp"
#include "host/numerics/gub_simplex.hpp"

namespace gridswarm::decomposition {

/// For each cell, the outputs that the master mixes.
struct CellShare {
  double output;
  double weight;
};
using CellMixtures = std::vector<std::vector<CellShare>>;

class MasterRows {
 public:
  /// Rows that have a price in `guess` are there from the start.
  MasterRows(const Subproblem& problem, const LossEnclosure& loss, std::span<const RowPrice> guess);

  [[nodiscard]] std::size_t size() const { return list_.size(); }
  [[nodiscard]] std::vector<double> targets() const;
  /// The multipliers that row k may have.
  [[nodiscard]] Interval signs(std::size_t k) const;
  [[nodiscard]] std::vector<RowPrice> prices(std::span<const double> multipliers) const;
  /// As in a ConvexSolution. Empty if no ramp is a row.
  [[nodiscard]] std::vector<double> ramp_prices(std::span<const double> multipliers) const;
  /// Fills in the entries from the column's point.
  void fill(const Asset& asset, numerics::MasterColumn& column) const;
  /// Returns whether there were any.
  bool add_broken_rows(const CellMixtures& mixtures);
  /// The same for the ramps of a unit that always runs, and whose columns no twin shares.
  bool add_broken_ramps(const Asset& asset, std::span<const double> mean);

  std::vector<double> centre;  ///< The best multipliers so far.

 private:
  enum class Side { kBoth, kLower, kUpper };
  struct Entry {
    std::size_t row;
    std::size_t t;
    Side side;
    std::optional<std::size_t> ramp_into;  ///< A cell, if this is no coupling row.
  };

  void add(const Entry& entry, double price);
  [[nodiscard]] double limit_of(const Entry& entry) const;
  [[nodiscard]] double term(const Entry& entry, std::size_t cell, double factor, double x) const;
  [[nodiscard]] double mixed_sum(const Entry& entry, const CellMixtures& mixtures) const;

  const Subproblem& problem_;
  const grid::GridModel& model_;
  const LossEnclosure& loss_;
  std::vector<Entry> list_;
  std::vector<bool> is_present_;  ///< For each row and period, its lower and its upper side.
  /// For each cell, the master's rows in which it has a term, with the factor.
  std::vector<std::vector<std::pair<int, double>>> terms_;
};

}  // namespace gridswarm::decomposition
