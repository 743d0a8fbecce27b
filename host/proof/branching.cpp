#include "host/proof/branching.hpp"

#include <algorithm>
#include <cmath>

#include "host/limits/interval.hpp"

namespace gridswarm::proof {
namespace {

/// How much more the priced supplier costs at `p` than in the relaxation. Inside a zone, the price of getting out.
double convexification_error(const Formulation& formulation, const Relaxation& relaxation, std::size_t i, double p) {
  double distance = limits::kInfinity;
  for (const envelope::Piece& piece : relaxation.pieces(i)) {
    distance = std::min(distance, std::max({0.0, piece.low.p - p, p - piece.high.p}));
  }
  const RelaxedOutput& relaxed = relaxation.relaxed_outputs()[i];
  const envelope::SupplierPrices prices = relaxation.prices(i);
  const Unit& unit = *formulation.suppliers[i].unit;
  const double dearer = prices.value(p, unit_cost(unit, p), 0) -
                        (relaxed.cost + prices.linear * relaxed.p + prices.square * relaxed.square);
  // A lower emission makes up for nothing, since it has no worth once the cap is met.
  const double dirtier = prices.emission > 0 ? prices.emission * (unit_emission(unit, p) - relaxed.emission) : 0;
  return std::max(dearer + std::max(dirtier, 0.0), 0.0) + 0.1 * formulation.typical_price * distance;
}

/// Prefers a zone or a change of fuel between the mixed outputs, since no other split removes its jump.
double split_point(std::span<const envelope::Piece> pieces, cases::Interval mixed, double p) {
  double at = 0.5 * p + 0.25 * (mixed.low + mixed.high);
  double nearest = limits::kInfinity;
  for (std::size_t k = 1; k < pieces.size(); ++k) {
    const envelope::PieceEnd& left = pieces[k - 1].high;
    const envelope::PieceEnd& right = pieces[k].low;
    if (left.p == right.p && pieces[k - 1].curve == pieces[k].curve) continue;
    // A shared edge goes with the cheaper fuel.
    const double edge =
        left.p == right.p && right.cost < left.cost ? std::nextafter(left.p, -limits::kInfinity) : left.p;
    const double distance = std::max({0.0, left.p - p, p - right.p});
    if (edge < mixed.low || edge >= mixed.high || distance >= nearest) continue;
    nearest = distance;
    at = edge;
  }
  return std::min(std::max(at, mixed.low), std::nextafter(mixed.high, -limits::kInfinity));
}

}  // namespace

void measure_gap(const Formulation& formulation, const Relaxation& relaxation, RelaxationGap& gap) {
  const std::span<const RelaxedOutput> relaxed_outputs = relaxation.relaxed_outputs();
  std::vector<double>& outputs = gap.outputs;
  outputs.resize(relaxed_outputs.size());
  for (std::size_t i = 0; i < relaxed_outputs.size(); ++i) outputs[i] = relaxed_outputs[i].p;
  gap.error = 0;
  gap.split.reset();
  double worst = 0;
  const auto consider = [&](std::size_t i, cases::Interval mixed, double p, double error) {
    // With no error anywhere, the widest mix is split.
    const double score = error + 1e-12 * formulation.typical_price * (mixed.high - mixed.low);
    if (!(score > worst) || !(mixed.low < mixed.high)) return;
    worst = score;
    gap.split = {i, split_point(relaxation.pieces(i), mixed, p), mixed};
  };

  for (std::size_t first = 0, end = 0; first < relaxed_outputs.size(); first = end) {
    const cases::Interval mixed{relaxed_outputs[first].low, relaxed_outputs[first].high};
    end = first + 1;
    if (mixed.low == mixed.high) continue;
    while (end < relaxed_outputs.size() && formulation.suppliers[end].rank.follows &&
           relaxed_outputs[end].low == mixed.low && relaxed_outputs[end].high == mixed.high) {
      ++end;
    }
    std::size_t chosen = first;
    double error = convexification_error(formulation, relaxation, first, outputs[first]);
    if (end - first > 1 && error > 0) {
      // Ordered units that share a mix take its ends in turn, which leaves one of them in between.
      double left = 0;
      for (std::size_t i = first; i < end; ++i) left += outputs[i] - mixed.low;
      for (std::size_t i = first; i < end; ++i) {
        if (left > 0) chosen = i;
        outputs[i] = std::clamp(mixed.low + left, mixed.low, mixed.high);
        left -= mixed.high - mixed.low;
      }
      error = convexification_error(formulation, relaxation, chosen, outputs[chosen]);
    }
    gap.error += error;
    consider(chosen, mixed, outputs[chosen], error);
  }

  if (!formulation.loss) return;
  double loss_error = 0;
  for (std::size_t i = 0; i < relaxed_outputs.size(); ++i) {
    const std::span<const envelope::Piece> pieces = relaxation.pieces(i);
    const double centre = std::clamp(relaxation.multipliers().centre[i], pieces.front().low.p, pieces.back().high.p);
    const double p = relaxed_outputs[i].p;
    loss_error += relaxation.loss_error(i);
    consider(i, {std::min(p, centre), std::max(p, centre)}, centre, relaxation.loss_error(i));
  }
  gap.error += std::max(loss_error, 0.0);
}

}  // namespace gridswarm::proof
