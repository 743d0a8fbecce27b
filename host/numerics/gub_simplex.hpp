// The primal simplex method with generalised upper bounds (Dantzig and Van Slyke 1967), for the master problem of a
// column generation. Each *set* must mix its columns with weights that add up to 1, and together they must meet the
// rows. One column of each set is its key, so the working basis is only as large as the number of rows.
//
// A row can be missed at a price, which keeps every basis feasible and the multipliers within given ranges.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "host/limits/budget.hpp"
#include "host/limits/interval.hpp"

namespace gridswarm::numerics {

struct MasterColumn {
  struct Entry {
    int row;
    double value;
  };

  double cost = 0;
  std::vector<Entry> entries;
  std::vector<double> point;  ///< What it stands for. The simplex method does not read it.

  // Kept by the simplex method.
  std::int64_t last_used = 0;
  std::int64_t priced_at = -1;
  double priced = 0;
};

/// Sets that choose from the same columns.
struct ColumnMenu {
  std::vector<std::size_t> sets;
  std::vector<MasterColumn*> columns;
};

struct WeightedColumn {
  MasterColumn* column;
  double weight;
};

class GubSimplex {
 public:
  /// Starts afresh, with one column for each set.
  void restart(std::vector<double> targets, std::span<MasterColumn* const> keys);
  /// The columns of the basis that their set may no longer use become dearer by what `penalty` gives for them.
  void penalise(const std::function<double(std::size_t set, const MasterColumn&)>& penalty);
  /// Reduced costs above `-tolerance` count as 0.
  void optimise(std::span<const ColumnMenu> menus, std::span<const limits::Interval> price_ranges, double tolerance,
                limits::Budget& budget);

  [[nodiscard]] const std::vector<double>& multipliers() const { return y_; }
  [[nodiscard]] double objective() const;
  [[nodiscard]] double reduced_cost(std::size_t set, const MasterColumn& column) const;
  /// For each row, what the columns fall short of its target.
  [[nodiscard]] std::vector<double> shortfalls() const;
  [[nodiscard]] bool uses_penalised_columns() const;
  /// For each set, all its columns in the basis, even those without weight.
  [[nodiscard]] std::vector<std::vector<WeightedColumn>> mixtures() const;

 private:
  /// A column of a set, or else an artificial one that adds `sign` to `row`.
  struct Basic {
    MasterColumn* column = nullptr;
    std::size_t set = 0;
    int row = 0;
    double sign = 0;
    double cost = 0;
    double value = 0;
  };

  void use_artificial_basis();
  void refactorise();
  void update_multipliers();
  [[nodiscard]] double priced(const MasterColumn& column, double cost) const;
  [[nodiscard]] double reduced_cost(const Basic& entering) const;
  [[nodiscard]] Basic artificial(int row, double sign) const;
  std::vector<std::pair<double, Basic>> candidates(std::span<const ColumnMenu> menus, double tolerance,
                                                   limits::Budget& budget);
  /// Calls `add(row, value)` for its column in the working basis.
  template <class Add>
  void for_entries(const Basic& basic, Add add) const;
  void find_direction(const Basic& entering);
  bool enter(Basic entering);
  void swap_with_key(std::size_t place);
  void replace(std::size_t place, const Basic& entering);

  std::size_t m_ = 0;
  std::vector<double> targets_;
  std::vector<limits::Interval> ranges_;
  std::vector<Basic> keys_;
  std::vector<Basic> working_;
  std::vector<double> inverse_;  ///< Of the working basis, row after row.
  std::vector<double> y_;
  std::vector<double> direction_;
  std::vector<double> key_rates_;
  std::int64_t passes_ = 0;
  std::size_t updates_ = 0;
};

}  // namespace gridswarm::numerics
