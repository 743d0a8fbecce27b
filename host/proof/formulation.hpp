// A case of one period, as the proof sees it: a list of suppliers, one balance, and perhaps one cap on emission.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "host/envelope/loss_form.hpp"
#include "host/envelope/pieces.hpp"
#include "host/limits/budget.hpp"
#include "host/proof/ordering.hpp"

namespace gridswarm::proof {

/// A thermal unit, or all wind farms together.
struct Supplier {
  const Unit* unit = nullptr;
  UnitRank rank;
  std::vector<cases::Interval> strict;  ///< Where the dispatches that we report may lie.
  std::vector<envelope::SupplierCurve> curves;
  std::vector<envelope::Piece> pieces;  ///< In rising order, over every output that the plain evaluator accepts.

  [[nodiscard]] cases::Interval range() const { return {pieces.front().low.p, pieces.back().high.p}; }
};

/// No smaller than the sum of the sizes of all terms in each total. Rounding errors are proportional to them.
struct TermMagnitudes {
  double cost = 0;
  double power = 0;
  double emission = 0;
};

class Formulation {
 public:
  /// `source` must outlive the formulation. Throws InfeasibleError if a unit, or the sum of the limits, rules it out.
  Formulation(const Case& source, limits::Budget& budget);
  Formulation(const Formulation&) = delete;
  Formulation& operator=(const Formulation&) = delete;

  /// From one output for each supplier to the case's own order, with the wind shared out among the farms.
  [[nodiscard]] std::vector<double> dispatch(std::span<const double> outputs) const;

  const Case& system;
  std::vector<Supplier> suppliers;
  std::optional<envelope::LossForm> loss;
  TermMagnitudes magnitudes;
  double typical_price = 1;  ///< Of power and of emission: only first guesses and scales for steps.
  double typical_emission_price = 1;

 private:
  void add_wind();
  void measure();

  Unit wind_;
  std::vector<std::size_t> merit_order_;
};

}  // namespace gridswarm::proof
