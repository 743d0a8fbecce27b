// The loss in MW as P'BP + linear.P + constant with a symmetric B, and two diagonal matrices that enclose B.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gridswarm/case.hpp"
#include "host/limits/budget.hpp"

namespace gridswarm::envelope {

struct LossForm {
  /// Row k belongs to unit `order[k]`. A number past the last unit stands for the wind, which causes no loss.
  LossForm(const Loss& loss, std::span<const std::size_t> order, limits::Budget& budget);

  [[nodiscard]] double at(std::size_t i, std::size_t j) const { return b[i * size + j]; }
  /// product = B x
  void multiply(std::span<const double> x, std::vector<double>& product, limits::Budget& budget) const;

  std::size_t size;
  std::vector<double> b;
  std::vector<double> linear;
  double constant;
  /// For every x, sum(below x^2) <= x'Bx <= sum(above x^2). This holds for an indefinite B too.
  std::vector<double> below;
  std::vector<double> above;
};

/// Whether the loss stays the same when units i and j exchange their outputs.
bool interchangeable(const Loss& loss, std::size_t i, std::size_t j);

}  // namespace gridswarm::envelope
