// The lower bound over one box of outputs. With a price on the balance and one on the emission cap, and with the loss
// expanded around some dispatch, the generators are minimised one by one. Any prices and any such dispatch give a bound
// that holds; all the searching here only makes it higher.
#pragma once

#include <span>
#include <vector>

#include "host/proof/model.hpp"

namespace gridswarm::proof {

struct Multipliers {
  double price = 0;
  double emission_price = 0;
  std::vector<double> centre;  ///< Where the loss is expanded; empty without losses.
};

/// What the relaxation gives one generator: a weighted mean over outputs from `low` to `high`.
struct Blend {
  double p = 0;
  double low = 0;
  double high = 0;
  double cost = 0;
  double emission = 0;
  double square = 0;  ///< The mean of (P - centre)^2.
  double slack = 0;   ///< As in Minimum.
};

class Relaxation {
 public:
  Relaxation(const Model& model, Budget& budget);

  /// False if some generator has no output in its box.
  bool restrict_to(std::span<const cases::Interval> boxes);
  /// Returns a bound within about `tolerance` of the best, or the first that reaches `cutoff`. Starts from `start`.
  double solve(const Multipliers& start, double tolerance, double cutoff);

  // The last solution, unless it reached the cutoff.
  [[nodiscard]] const Multipliers& multipliers() const { return at_; }
  [[nodiscard]] std::span<const Blend> blends() const { return solution_->blends; }
  [[nodiscard]] Prices prices(std::size_t generator) const;
  /// What the generator's distance from the centre of the loss takes from the bound.
  [[nodiscard]] double loss_error(std::size_t generator) const;
  /// What was taken off the bound for rounding errors.
  [[nodiscard]] double rounding() const;
  [[nodiscard]] std::span<const Piece> pieces(std::size_t generator) const { return pieces_[generator]; }

 private:
  /// A tangent to the bound, as a function of one multiplier.
  struct Tangent {
    double at = 0;
    double value = 0;
    double slope = 0;
    double emission = 0;
    std::vector<Blend> blends;
  };
  struct Bracket {
    Tangent low;
    Tangent high;
    Tangent probe;
  };

  template <class Evaluate>
  const Tangent& climb(Bracket& bracket, double start, double step, double least, double tolerance, Evaluate evaluate);
  void evaluate(double price, bool bracketed);
  const Tangent& best_price();
  const Tangent& best_prices();
  void expand_loss();
  void follow_loss();

  const Model& model_;
  Budget& budget_;
  std::vector<cases::Interval> boxes_;
  std::vector<std::span<const Piece>> pieces_;
  std::vector<std::vector<Piece>> clipped_;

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
  std::vector<double> offset_;  ///< The solution minus the centre.
  std::vector<double> pull_;    ///< The part of B that the bound leaves out, times offset_.
};

}  // namespace gridswarm::proof
