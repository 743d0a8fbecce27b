// Column generation: the best mixture of the assets' points that meets the rows. Its multipliers give the best
// Lagrangian bound. They are held in a box around the best ones so far, which moves and grows as needed (Marsten, Hogan
// and Blankenship 1975).
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "host/decomposition/dual_bound.hpp"
#include "host/decomposition/master_rows.hpp"

namespace gridswarm::decomposition {

/// Where a master begins.
struct MasterStart {
  std::vector<RowPrice> prices;
  std::vector<double> schedule;  ///< Any outputs near the answer, around which the loss is first enclosed.
};

struct MasterTarget {
  double cutoff = limits::kInfinity;   ///< An exact bound from here on is enough.
  double ceiling = limits::kInfinity;  ///< A safe bound above this shows that there is no schedule.
  double accuracy = 0;
};

class Master {
 public:
  Master(const Subproblem& problem, const Assets& assets, const MasterStart& start, limits::Budget& budget);

  /// It goes on from its last solution. If `is_mixed` is then false, the bound has met the target, or the budget is
  /// spent.
  DualBound solve(std::span<const Interval> domains, const MasterTarget& target);

  [[nodiscard]] std::vector<RowPrice> best_prices() const { return rows_.prices(rows_.centre); }
  /// The row that the last solution missed most.
  [[nodiscard]] std::optional<RowPrice> worst_miss() const;

  bool is_mixed = false;
  CellMixtures mixtures;
  std::vector<double> mean;                                    ///< Of each cell's mixture.
  std::vector<std::vector<numerics::WeightedColumn>> columns;  ///< Of each asset.
  Lagrangian lagrangian;                                       ///< At the last multipliers.

 private:
  using Pool = std::vector<std::unique_ptr<numerics::MasterColumn>>;

  /// Twins with the same domains, which are priced once.
  struct Group {
    std::vector<Interval> domains;
    std::unique_ptr<Pricer> pricer;
    std::optional<std::size_t> menu;
  };

  struct Pricing {
    DualBound bound;
    double of_columns =
        0;  ///< The Lagrangian of the best columns. It is above the bound by the lowering of the levels.
    bool has_new_columns = false;
  };

  void form_groups(std::span<const Interval> domains);
  void forget_old_columns();
  Pricing price(std::span<const double> multipliers);
  void restart();
  void penalise(std::span<const Interval> domains, double scale);
  bool optimise(double half_width);
  void read_mixtures();
  bool add_broken_ramps();
  bool tighten(double accuracy, int& recentrings);

  const Subproblem& problem_;
  const Assets& assets_;
  limits::Budget& budget_;
  LossEnclosure loss_;
  MasterRows rows_;
  numerics::GubSimplex simplex_;
  bool has_basis_ = false;
  double tolerance_;                        ///< Of a reduced cost.
  std::vector<Pool> pools_;                 ///< At the first of each set of twins.
  std::vector<std::vector<Group>> groups_;  ///< The same.
  std::vector<numerics::ColumnMenu> menus_;
};

}  // namespace gridswarm::decomposition
