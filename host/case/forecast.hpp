// What a renewable plant is expected to cost in one period.
#pragma once

#include <cstddef>
#include <span>

#include "gridswarm/case.hpp"

namespace gridswarm::cases {

struct CostAndSlopes {
  double cost = 0;
  double slope = 0;
  double curvature = 0;
};

/// It is convex in the schedule, and has the same bits on every machine. The plant must outlive it.
class ExpectedCost {
 public:
  ExpectedCost(const RenewablePlant& plant, std::size_t period);

  /// For an hour. At a sample, the slope is that above it.
  [[nodiscard]] CostAndSlopes at(double schedule) const;
  /// Where the slope jumps. Empty unless the forecast is made of samples.
  [[nodiscard]] std::span<const double> samples() const;
  /// Whether it is straight between its samples.
  [[nodiscard]] bool is_piecewise_linear() const;

 private:
  /// E[max(schedule - W, 0)] for the real output W. Its slope is the distribution function of W.
  [[nodiscard]] CostAndSlopes shortfall(double schedule) const;

  const RenewablePlant* plant_;
  std::size_t period_;
  double p_max_;
  double mean_ = 0;
};

}  // namespace gridswarm::cases
