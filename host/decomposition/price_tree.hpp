// Branch and price: a tree of ever narrower domains, each of which the master bounds.
#pragma once

#include <deque>
#include <optional>
#include <queue>
#include <span>
#include <vector>

#include "host/decomposition/splitting.hpp"

namespace gridswarm::decomposition {

struct BestSchedule {
  std::vector<double> schedule;  ///< Empty until a feasible one is known.
  double objective = limits::kInfinity;

  /// Takes a schedule if it is feasible and better, and says whether it did.
  bool offer(const Subproblem& problem, std::span<const double> candidate);
};

/// No schedule has a higher objective.
double ceiling_of(const Subproblem& problem);

class PriceTree {
 public:
  /// It looks for schedules that beat `best` by a good part of `gap`. Others may improve `best` between its steps.
  PriceTree(const Subproblem& problem, const MasterStart& start, double gap, BestSchedule& best,
            limits::Budget& budget);

  /// Bounds one more node, and closes or splits it.
  void step();
  [[nodiscard]] bool is_finished() const { return !next_ && (open_.empty() || open_.top().bound.exact >= cutoff()); }
  /// Whether it is on its way down from a node to a schedule.
  [[nodiscard]] bool is_diving() const { return next_.has_value(); }
  /// For all that the plain evaluator accepts. Infinite if there is no schedule.
  [[nodiscard]] double lower_bound() const;
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

  std::int64_t nodes = 0;
  MasterStart root;                ///< What the first node found.
  std::optional<RowPrice> missed;  ///< A row that some node could not meet.

 private:
  struct Node {
    std::optional<std::size_t> parent;
    std::vector<Narrowing> narrowings;
  };
  struct Waiting {
    DualBound bound;
    std::size_t node = 0;

    /// The lowest bound comes first, and then the newest node.
    bool operator<(const Waiting& other) const {
      return bound.exact != other.bound.exact ? bound.exact > other.bound.exact : node < other.node;
    }
  };

  [[nodiscard]] double cutoff() const { return best_.objective - gap_ / 4; }
  void enter(std::size_t node);
  std::optional<CellSplit> examine(DualBound& bound);
  void look_for_schedule(const MixtureReview& review, const DualBound& bound);
  std::optional<CellSplit> settle(DualBound& bound);

  const Subproblem& problem_;
  Assets assets_;
  Master master_;
  double gap_;
  double ceiling_;
  BestSchedule& best_;
  limits::Budget& budget_;
  std::vector<Interval> domains_;
  std::deque<Node> tree_;
  std::priority_queue<Waiting> open_;
  std::optional<Waiting> next_;
  std::optional<Waiting> sibling_;  ///< Of `next_`. If that is closed, the dive goes on here.
  double lowest_closed_ = limits::kInfinity;
  double largest_allowance_ = 0;
  std::size_t bytes_ = 0;
  std::int64_t dives_ = 0;
};

}  // namespace gridswarm::decomposition
