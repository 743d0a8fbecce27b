// The global minimum of one priced cell while it runs.
#pragma once

#include <vector>

#include "host/decomposition/pricer.hpp"

namespace gridswarm::decomposition {

class CellMinimiser {
 public:
  CellMinimiser(const Subproblem& problem, std::size_t cell, Interval domain);

  PricedMinimum minimise(const Lagrangian& prices, double& x, limits::Budget& budget) const;

 private:
  /// From one kink to the next.
  struct Part {
    Interval range;
    std::vector<envelope::Piece> pieces;
  };

  PricedMinimum minimise_expected(const Part& part, double linear, double& x) const;

  const grid::OutputCurve* curve_;
  std::size_t cell_;
  std::vector<Part> parts_;
};

/// What rounding can take off the priced value of a cell whose output is at most `size`.
double rounding_of(const grid::OutputCurve& curve, const envelope::SupplierPrices& prices, double size);

}  // namespace gridswarm::decomposition
