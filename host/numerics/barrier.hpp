// Minimises a smooth cost subject to equations and bounds, by Mehrotra's primal-dual barrier method on Eigen's sparse
// factorisation. If the problem is not convex, the answer is a local one.
//
// Among equally good answers, a library of linear programs picks one that changes with its version and its compiler,
// and a search that starts from it would lose its bits. This method ends at the centre of them, by fixed arithmetic.
#pragma once

#include <functional>
#include <vector>

#include "host/limits/budget.hpp"
#include "host/limits/interval.hpp"

namespace gridswarm::numerics {

struct Taylor {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

/// The terms of each row must add up to its target. Those of the row kCost are minimised.
struct SmoothProgram {
  static constexpr int kCost = -1;

  struct LinearTerm {
    int row;
    int variable;
    double factor;
  };
  struct CurvedTerm {
    int row;
    int variable;
    std::function<Taylor(double)> at;
  };
  struct ProductTerm {
    int row;
    int first;
    int second;
    double factor;
  };

  /// Only the upper bound may be infinite.
  int add_variable(limits::Interval range, double cost = 0) {
    const auto variable = static_cast<int>(bounds.size());
    bounds.push_back(range);
    if (cost != 0) linear.push_back({kCost, variable, cost});
    return variable;
  }
  int add_row(double target) {
    targets.push_back(target);
    return static_cast<int>(targets.size()) - 1;
  }

  std::vector<limits::Interval> bounds;
  std::vector<double> targets;
  std::vector<LinearTerm> linear;
  std::vector<CurvedTerm> curved;
  std::vector<ProductTerm> products;
  double typical_slope = 1;  ///< Of the cost. The accuracy is relative to it.
  double typical_width = 1;  ///< Of the bounds.
};

struct BarrierSolution {
  std::vector<double> values;
  std::vector<double> multipliers;  ///< What one more of each row's target would cost.
};

/// The best point that it reached, which the caller must check. It ends early if `budget` is interrupted or out of
/// time.
BarrierSolution minimise_by_barrier(const SmoothProgram& program, limits::Budget& budget);

}  // namespace gridswarm::numerics
