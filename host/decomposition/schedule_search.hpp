// Looks for the best schedule of a whole case, and for a bound on it. Only where it stops depends on the clock, so a
// search that is given the steps that another has spent finds the same schedule. See docs/internals/grid.md.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "host/decomposition/neighbourhoods.hpp"

namespace gridswarm::decomposition {

struct SearchAim {
  double gap = 0;
  double tree_share = 0.5;  ///< Of the steps. The neighbourhoods get the rest.
  /// It ends once it has gone without a gain for this many steps, and for as long as it took to make the last one.
  std::optional<std::int64_t> patience;
  std::size_t memory_limit = std::size_t{1} << 30;
};

class ScheduleSearch {
 public:
  /// `problem` begins with the first period of the case. Only for `relax` and `find_any` may it end before the last.
  ScheduleSearch(Subproblem problem, const SearchAim& aim, limits::Budget& budget);

  /// Solves the convex relaxation, and looks for a schedule near it. That settles a convex case.
  void relax();
  /// Until there is a schedule, or none can exist, or `most_steps` more are spent.
  void find_any(std::int64_t most_steps);
  /// The same by the tree alone, which keeps to domains that are narrower than those of the case.
  void rule_out(std::int64_t most_steps);
  /// Until the gap is closed, or the budget is spent. It goes in rounds, and begins none after
  /// `most_steps`, or once the budget's clock shows `last_second`. Returns the steps that the rounds took.
  std::int64_t improve(std::int64_t most_steps, double last_second = limits::kInfinity);
  /// Bounds a case that is too long for one tree, piece by piece.
  void bound_in_pieces();
  /// Lets the best schedule use the tolerances of the rows, as the bound must.
  void use_tolerances();

  [[nodiscard]] bool is_closed() const {
    return best.objective - exact_bound_ <= aim_.gap / 4 || (tree_ && tree_->is_finished());
  }
  [[nodiscard]] bool has_one_tree() const { return whole.periods <= (whole.model->links_periods ? kLongestTree : 1); }
  /// For all that the plain evaluator accepts. Infinite if there is no schedule.
  [[nodiscard]] double lower_bound() const;
  [[nodiscard]] std::int64_t nodes() const { return other_nodes_ + (tree_ ? tree_->nodes : 0); }
  /// One that the relaxation or some node could not meet.
  [[nodiscard]] std::optional<std::size_t> missed_row() const;
  [[nodiscard]] bool is_out_of_memory() const { return tree_ && tree_->bytes() > aim_.memory_limit; }
  [[nodiscard]] const std::vector<RowPrice>& prices() const { return tree_ ? tree_->root.prices : start_.prices; }

  const Subproblem whole;
  BestSchedule best;
  std::vector<RowPrice> misses;  ///< Of the relaxation.
  bool was_hurried = false;      ///< `improve` ended at its last second.

 private:
  PriceTree& tree();
  void take_bound(const DualBound& bound);
  void commit_units();
  void polish();
  void roll_forward(std::int64_t last_step);

  SearchAim aim_;
  limits::Budget& budget_;
  MasterStart start_;
  std::optional<PriceTree> tree_;
  double exact_bound_ = -limits::kInfinity;
  double safe_bound_ = -limits::kInfinity;
  std::int64_t other_nodes_ = 0;
};

}  // namespace gridswarm::decomposition
