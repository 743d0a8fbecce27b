// The best feasible dispatch so far, and the repairs that turn a relaxation's solution into a candidate for it.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "host/proof/relaxation.hpp"

namespace gridswarm::proof {

class Incumbent {
 public:
  Incumbent(const Formulation& formulation, double gap, limits::Budget& budget)
      : formulation_(formulation), gap_(gap), budget_(budget) {}

  /// Keeps a dispatch, in the case's own order, if the plain evaluator finds it feasible and cheaper.
  bool offer(std::vector<double> dispatch);
  /// Meets the constraints by moving the suppliers that are at no limit or valve point. Returns whether it could.
  bool repair_by_projection(std::span<const double> outputs, const Multipliers& multipliers);
  /// Meets the balance by moving the one supplier that does so most cheaply. Returns whether it could.
  bool repair_by_slack_unit(std::span<const double> outputs, const Multipliers& multipliers);

  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] const std::vector<double>& dispatch() const { return dispatch_; }

 private:
  bool begin(std::span<const double> outputs, const Multipliers& multipliers);
  void measure();
  bool newton_step(std::vector<cases::Interval>& rooms, bool hold_emission);
  bool finish();

  const Formulation& formulation_;
  double gap_;
  limits::Budget& budget_;
  double cost_ = std::numeric_limits<double>::infinity();
  std::vector<double> dispatch_;

  // The candidate under repair.
  std::vector<double> outputs_;
  std::vector<double> delivery_;  ///< The share of one more MW from each supplier that is not lost.
  double shortfall_ = 0;          ///< Demand plus loss minus generation.
  double excess_ = 0;             ///< Emission minus its cap.
  double shortfall_target_ = 0;
  double excess_target_ = 0;
};

}  // namespace gridswarm::proof
