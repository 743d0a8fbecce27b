#include "host/decomposition/cell_minimiser.hpp"

#include <algorithm>
#include <cmath>

namespace gridswarm::decomposition {

double rounding_of(const grid::OutputCurve& curve, const envelope::SupplierPrices& prices, double size) {
  const double emitted = prices.emission == 0 ? 0 : prices.emission * curve.emission_magnitude;
  return 64 * limits::kEpsilon *
         (curve.magnitude + emitted + size * (std::abs(prices.linear) + 4 * size * std::abs(prices.square)));
}

CellMinimiser::CellMinimiser(const Subproblem& problem, std::size_t cell, Interval domain)
    : curve_(&problem.curve(cell)), cell_(cell) {
  Interval box = problem.running[cell].within(domain);
  const std::optional<double> lowest = box.is_empty() ? std::nullopt : curve_->nearest_allowed(box.low, box);
  if (!lowest) return;
  box = {*lowest, *curve_->nearest_allowed(box.high, box)};
  std::vector<double> ends = problem.model->kinks(problem.output_of(cell), problem.period_of(cell));
  std::erase_if(ends, [box](double kink) { return box.excess(kink) >= 0; });
  ends.push_back(box.high);
  for (const double end : ends) {
    Part part{{box.low, end}, {}};
    envelope::clip_pieces(curve_->pieces(), part.range, part.pieces);
    if (!part.pieces.empty()) parts_.push_back(std::move(part));
    box.low = end;
  }
}

/// Newton's method within a bracket. The cost is convex, so its tangent bounds it from below.
PricedMinimum CellMinimiser::minimise_expected(const Part& part, double linear, double& x) const {
  constexpr int kMostSteps = 80;
  const grid::Stretch stretch = curve_->stretch_at(part.range.low);
  Interval bracket = part.range;
  for (int step = 0;; ++step) {
    if (step < 2) x = step == 0 ? bracket.low : bracket.high;
    const numerics::Taylor there = curve_->on(stretch, x);
    const double slope = there.slope + linear;
    (slope > 0 ? bracket.high : bracket.low) = x;
    const double slack = std::abs(slope) * bracket.width();
    if (slack <= 1e-13 * curve_->magnitude || step == kMostSteps)
      return {there.value + linear * x - slack, std::abs(slope) * curve_->overhang};
    const double next = x - slope / there.curvature;
    x = bracket.excess(next) < 0 && step % 8 != 7 ? next : (bracket.low + bracket.high) / 2;
  }
}

PricedMinimum CellMinimiser::minimise(const Lagrangian& prices, double& x, limits::Budget& budget) const {
  PricedMinimum best;
  double lowest_outside = limits::kInfinity;
  for (const Part& part : parts_) {
    const auto [low, high] = part.range;
    envelope::SupplierPrices own = prices.smooth[cell_];
    own.emission += curve_->emission_weight;
    double offset = 0;
    if (prices.has_kinked_terms(cell_)) {
      const double at_low = prices.kinked(cell_, low);
      const double slope = high > low ? (prices.kinked(cell_, high) - at_low) / (high - low) : 0;
      own.linear += slope;
      offset = at_low - slope * low;
    }
    double value = 0;
    double where = 0;
    double outside = limits::kInfinity;
    if (curve_->has_expected_cost()) {
      const PricedMinimum found = minimise_expected(part, own.linear, where);
      value = found.value;
      outside = value - found.allowance;
      budget.steps += 300;
    } else {
      const envelope::SupplierMinimum found =
          envelope::minimise(part.pieces, own, 1e-12 * curve_->magnitude, budget.steps);
      where = found.p;
      value = own.value(found.p, found.cost, found.emission) - found.slack;
      for (const envelope::Piece& piece : part.pieces) {
        for (const envelope::PieceEnd* end : {&piece.low, &piece.high}) {
          outside = std::min(
              outside, own.value(end->p, end->cost, end->emission) - std::abs(own.slope(*end)) * curve_->overhang);
        }
      }
      budget.steps += 4;
    }
    const double rounding =
        rounding_of(*curve_, own, std::max(std::abs(low), std::abs(high))) + 64 * limits::kEpsilon * std::abs(offset);
    lowest_outside = std::min(lowest_outside, std::min(value, outside) + offset - rounding);
    if (value + offset >= best.value) continue;
    best.value = value + offset;
    x = where;
  }
  if (!parts_.empty()) best.allowance = best.value - lowest_outside;
  return best;
}

}  // namespace gridswarm::decomposition
