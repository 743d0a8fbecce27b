// Large-neighbourhood search: a small tree schedules a part of the case afresh, while the rest stays as it is. The part
// is a few periods, or a few units. Each kind grows while its trees close, and shrinks while they do not.
// Commitments are also annealed over some periods.
#pragma once

#include <random>

#include "host/decomposition/price_tree.hpp"

namespace gridswarm::decomposition {

/// No tree covers more periods than this, since the work of its master grows with their cube.
inline constexpr std::size_t kLongestTree = 48;

/// The part of a start for the whole case that concerns a subproblem.
MasterStart start_for(const Subproblem& part, const MasterStart& whole);

class NeighbourhoodSearch {
 public:
  /// `best` has a schedule for the whole case.
  NeighbourhoodSearch(const Subproblem& whole, double gap, BestSchedule& best, limits::Budget& budget);

  /// Searches one neighbourhood. `prices` are about those of the whole case.
  void step(const std::vector<RowPrice>& prices);

 private:
  enum class Method { kPeriods, kUnits, kAnnealing };
  struct Kind {
    Method method;
    double weight = 1;
    double share = 1;
    double turn = 0;  ///< The kind with the lowest is next.
  };

  std::size_t below(std::size_t count) { return random_() % count; }
  Subproblem window(std::size_t periods);
  void hold_all_but(std::size_t free_units, Subproblem& part);
  void search_by_tree(bool by_units, const std::vector<RowPrice>& prices);
  void search_by_annealing();
  void take(const Subproblem& part, std::span<const double> found);

  const Subproblem& whole_;
  const grid::GridModel& model_;
  double gap_;
  BestSchedule& best_;
  limits::Budget& budget_;
  std::mt19937_64 random_;             // NOLINT(bugprone-random-generator-seed): every run must find the same start.
  std::vector<std::size_t> choosers_;  ///< The units whose costs are not convex.
  double periods_ = 3;
  double units_ = 6;
  std::vector<Kind> kinds_;
};

}  // namespace gridswarm::decomposition
