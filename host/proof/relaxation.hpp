// The Lagrangian bound over one box of outputs. For any price lambda, any emission price mu >= 0 and any dispatch z,
//
//   L(lambda, mu, z) = lambda (demand + loss(z) - grad loss(z).z) - mu cap
//                      + sum_i min over P in its box of [ C_i(P) + mu E_i(P) + lambda (grad loss(z)_i - 1) P
//                                                         + lambda d_i (P - z_i)^2 ]
//
// is at most the cost of every feasible dispatch in the box. Here d is envelope::LossForm::below if lambda >= 0, and
// otherwise envelope::LossForm::above. L is concave in lambda and mu, and all the searching here only makes it higher.
// The tolerances of `check` and an allowance for rounding are then taken off: docs/internals/proof.md has the argument.
#pragma once

#include <span>
#include <vector>

#include "host/proof/formulation.hpp"

namespace gridswarm::proof {

struct Multipliers {
  double price = 0;
  double emission_price = 0;
  std::vector<double> centre;  ///< Where the loss is expanded; empty without losses.
};

/// What the relaxation gives one supplier: a weighted mean over outputs from `low` to `high`.
struct RelaxedOutput {
  double p = 0;
  double low = 0;
  double high = 0;
  double cost = 0;
  double emission = 0;
  double square = 0;  ///< The mean of (P - centre)^2.
  double slack = 0;   ///< As in envelope::SupplierMinimum.
};

class Relaxation {
 public:
  Relaxation(const Formulation& formulation, limits::Budget& budget);

  /// False if some supplier has no output in its box.
  bool restrict_to(std::span<const cases::Interval> boxes);
  /// Returns a bound within about `tolerance` of the best, or the first that reaches `cutoff`. Starts from `start`.
  double solve(const Multipliers& start, double tolerance, double cutoff);

  // The last solution, unless it reached the cutoff.
  [[nodiscard]] const Multipliers& multipliers() const { return at_; }
  [[nodiscard]] std::span<const RelaxedOutput> relaxed_outputs() const { return solution_->relaxed_outputs; }
  [[nodiscard]] envelope::SupplierPrices prices(std::size_t supplier) const;
  /// What the supplier's distance from the centre of the loss takes from the bound.
  [[nodiscard]] double loss_error(std::size_t supplier) const;
  /// What was taken off the bound for rounding errors.
  [[nodiscard]] double rounding() const;
  [[nodiscard]] std::span<const envelope::Piece> pieces(std::size_t supplier) const { return pieces_[supplier]; }

 private:
  /// A tangent to the bound, as a function of one multiplier.
  struct Tangent {
    double at = 0;
    double value = 0;
    double slope = 0;
    double emission = 0;
    std::vector<RelaxedOutput> relaxed_outputs;
  };
  struct Bracket {
    Tangent low;
    Tangent high;
    Tangent probe;
  };

  template <class Evaluate>
  const Tangent& maximise_dual(Bracket& bracket, double start, double step, double least, double tolerance,
                               Evaluate evaluate);
  void evaluate(double price, bool bracketed);
  const Tangent& best_price();
  const Tangent& best_prices();
  void expand_loss();
  void iterate_loss_expansion();

  const Formulation& formulation_;
  limits::Budget& budget_;
  std::vector<cases::Interval> boxes_;
  std::vector<std::span<const envelope::Piece>> pieces_;
  std::vector<std::vector<envelope::Piece>> clipped_;

  Multipliers at_;
  double tolerance_ = 0;
  double cutoff_ = 0;
  double bound_ = 0;
  Bracket price_bracket_;
  Bracket emission_bracket_;
  const Tangent* solution_ = nullptr;

  /// Demand plus loss minus generation is shortfall_ + gradient_.P + (P - centre)'B(P - centre).
  double shortfall_ = 0;
  std::vector<double> gradient_;
  std::vector<double> offset_;           ///< The solution minus the centre.
  std::vector<double> omitted_product_;  ///< The part of B that the bound leaves out, times offset_.
};

}  // namespace gridswarm::proof
