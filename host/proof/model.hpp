// A case of one period, as the proof sees it: a list of generators, one balance, and perhaps one cap on emission.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "host/proof/budget.hpp"
#include "host/proof/loss_form.hpp"
#include "host/proof/ordering.hpp"
#include "host/proof/pieces.hpp"

namespace gridswarm::proof {

/// A thermal unit, or all wind farms together.
struct Generator {
  const Unit* unit = nullptr;
  Ranked rank;
  std::vector<cases::Interval> strict;  ///< Where the dispatches that we report may lie.
  std::vector<Curve> curves;
  std::vector<Piece> pieces;  ///< In rising order, over every output that the plain evaluator accepts.

  [[nodiscard]] cases::Interval range() const { return {pieces.front().low.p, pieces.back().high.p}; }
};

/// No smaller than the sum of the sizes of all terms in each total. Rounding errors are proportional to them.
struct Sizes {
  double cost = 0;
  double power = 0;
  double emission = 0;
};

class Model {
 public:
  /// `source` must outlive the model. Throws InfeasibleError if a unit, or the sum of the limits, rules it out.
  Model(const Case& source, Budget& budget);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  /// From one output for each generator to the case's own order, with the wind shared out among the farms.
  [[nodiscard]] std::vector<double> dispatch(std::span<const double> outputs) const;

  const Case& system;
  std::vector<Generator> generators;
  std::optional<LossForm> loss;
  Sizes sizes;
  double usual_price = 1;  ///< Of power and of emission: only first guesses and scales for steps.
  double usual_emission_price = 1;

 private:
  void add_wind();
  void measure();

  Unit wind_;
  std::vector<std::size_t> merit_order_;
};

}  // namespace gridswarm::proof
