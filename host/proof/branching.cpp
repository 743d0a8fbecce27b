#include "host/proof/branching.hpp"

#include <algorithm>
#include <cmath>

#include "host/proof/constants.hpp"

namespace gridswarm::proof {
namespace {

/// How much more the priced generator costs at `p` than in the blend. Inside a zone, the price of getting out.
double blend_error(const Model& model, const Relaxation& relaxation, std::size_t i, double p) {
  double distance = kInfinity;
  for (const Piece& piece : relaxation.pieces(i)) {
    distance = std::min(distance, std::max({0.0, piece.low.p - p, p - piece.high.p}));
  }
  const Blend& blend = relaxation.blends()[i];
  const Prices prices = relaxation.prices(i);
  const Unit& unit = *model.generators[i].unit;
  const double dearer =
      prices.value(p, unit_cost(unit, p), 0) - (blend.cost + prices.linear * blend.p + prices.square * blend.square);
  // A lower emission makes up for nothing, since it has no worth once the cap is met.
  const double dirtier = prices.emission > 0 ? prices.emission * (unit_emission(unit, p) - blend.emission) : 0;
  return std::max(dearer + std::max(dirtier, 0.0), 0.0) + 0.1 * model.usual_price * distance;
}

/// Prefers a zone or a change of fuel between the blended outputs, since no other split removes its jump.
double split_point(std::span<const Piece> pieces, cases::Interval blended, double p) {
  double at = 0.5 * p + 0.25 * (blended.low + blended.high);
  double nearest = kInfinity;
  for (std::size_t k = 1; k < pieces.size(); ++k) {
    const PieceEnd& left = pieces[k - 1].high;
    const PieceEnd& right = pieces[k].low;
    if (left.p == right.p && pieces[k - 1].curve == pieces[k].curve) continue;
    // A shared edge goes with the cheaper fuel.
    const double edge = left.p == right.p && right.cost < left.cost ? std::nextafter(left.p, -kInfinity) : left.p;
    const double distance = std::max({0.0, left.p - p, p - right.p});
    if (edge < blended.low || edge >= blended.high || distance >= nearest) continue;
    nearest = distance;
    at = edge;
  }
  return std::min(std::max(at, blended.low), std::nextafter(blended.high, -kInfinity));
}

}  // namespace

void diagnose(const Model& model, const Relaxation& relaxation, Diagnosis& diagnosis) {
  const std::span<const Blend> blends = relaxation.blends();
  std::vector<double>& outputs = diagnosis.outputs;
  outputs.resize(blends.size());
  for (std::size_t i = 0; i < blends.size(); ++i) outputs[i] = blends[i].p;
  diagnosis.error = 0;
  diagnosis.split.reset();
  double worst = 0;
  const auto consider = [&](std::size_t i, cases::Interval blended, double p, double error) {
    // With no error anywhere, the widest blend is split.
    const double score = error + 1e-12 * model.usual_price * (blended.high - blended.low);
    if (!(score > worst) || !(blended.low < blended.high)) return;
    worst = score;
    diagnosis.split = {i, split_point(relaxation.pieces(i), blended, p), blended};
  };

  for (std::size_t first = 0, end = 0; first < blends.size(); first = end) {
    const cases::Interval blended{blends[first].low, blends[first].high};
    end = first + 1;
    if (blended.low == blended.high) continue;
    while (end < blends.size() && model.generators[end].rank.follows && blends[end].low == blended.low &&
           blends[end].high == blended.high) {
      ++end;
    }
    std::size_t chosen = first;
    double error = blend_error(model, relaxation, first, outputs[first]);
    if (end - first > 1 && error > 0) {
      // Ordered units that share a blend take its ends in turn, which leaves one of them in between.
      double left = 0;
      for (std::size_t i = first; i < end; ++i) left += outputs[i] - blended.low;
      for (std::size_t i = first; i < end; ++i) {
        if (left > 0) chosen = i;
        outputs[i] = std::clamp(blended.low + left, blended.low, blended.high);
        left -= blended.high - blended.low;
      }
      error = blend_error(model, relaxation, chosen, outputs[chosen]);
    }
    diagnosis.error += error;
    consider(chosen, blended, outputs[chosen], error);
  }

  if (!model.loss) return;
  double loss_error = 0;
  for (std::size_t i = 0; i < blends.size(); ++i) {
    const std::span<const Piece> pieces = relaxation.pieces(i);
    const double centre = std::clamp(relaxation.multipliers().centre[i], pieces.front().low.p, pieces.back().high.p);
    const double p = blends[i].p;
    loss_error += relaxation.loss_error(i);
    consider(i, {std::min(p, centre), std::max(p, centre)}, centre, relaxation.loss_error(i));
  }
  diagnosis.error += std::max(loss_error, 0.0);
}

}  // namespace gridswarm::proof
