#include "host/dispatch/response.hpp"

#include <algorithm>

#include "host/dispatch/roots.hpp"
#include "kernels/dispatch/curves.hpp"

namespace gridswarm::dispatch {
namespace {

namespace lane = kernels::portable;

/// One unit's part of the Lagrangian, on one curve: weighted cost and emission - linear P + quadratic P^2. The last two
/// terms are its earnings for what it delivers after losses.
struct UnitLagrangian {
  const FuelCurve& curve;
  const kernels::EmissionCurve& emission;
  Weights weights;
  double linear;
  double quadratic;

  [[nodiscard]] double value(double p) const {
    return (quadratic * p - linear) * p + (weights.cost == 0 ? 0 : weights.cost * lane::cost_on(curve, p)) +
           (weights.emission == 0 ? 0 : weights.emission * lane::emission_at(emission, p));
  }

  [[nodiscard]] bool rippled() const { return weights.cost != 0 && curve.rippled; }

  /// Without the humps if they are what makes the curve concave.
  [[nodiscard]] double slope(double p) const {
    double total = 2 * quadratic * p - linear;
    if (weights.cost != 0) {
      total +=
          weights.cost * (curve.rippled ? lane::smooth_derivatives(curve, p) : lane::cost_derivatives(curve, p)).slope;
    }
    if (weights.emission != 0) total += weights.emission * lane::emission_derivatives(emission, p).slope;
    return total;
  }

  [[nodiscard]] bool slope_is_linear() const {
    return (weights.cost == 0 || (curve.c3 == 0 && !curve.has_exponential && (curve.rippled || !curve.has_valves))) &&
           (weights.emission == 0 || emission.exp_amplitude == 0);
  }

  /// Calls `found` with the local minima on `piece`, as far as a few samples of the slope show them.
  template <class Found>
  void find_minima(Range piece, Found found) const {
    const int parts = slope_is_linear() ? 1 : 4;
    double left = piece.low;
    double left_slope = slope(left);
    if (left_slope >= 0) found(left);
    for (int k = 1; k <= parts; ++k) {
      const double right = k == parts ? piece.high : piece.low + (piece.high - piece.low) * k / parts;
      const double right_slope = slope(right);
      if (left_slope < 0 && right_slope >= 0) {
        found(zero_between(left, left_slope, right, right_slope, [&](double p) { return slope(p); }));
      }
      left = right;
      left_slope = right_slope;
    }
    if (left_slope < 0) found(piece.high);
  }
};

void list_piece_candidates(const UnitLagrangian& lagrangian, Range piece, int reach,
                           std::vector<CandidateOutput>& candidates) {
  const auto add = [&](double p) { candidates.push_back({p, lagrangian.value(p)}); };
  if (!lagrangian.rippled()) {
    lagrangian.find_minima(piece, add);
    return;
  }
  const auto add_valve_points_around = [&](double p, int each_side) {
    const double below = lane::floor(lane::humps_at(lagrangian.curve, p));
    for (int k = 1 - each_side; k <= each_side; ++k) {
      const double point = lane::valve_point(lagrangian.curve, below + k);
      if (piece.low < point && point < piece.high) add(point);
    }
  };
  for (const double end : {piece.low, piece.high}) {
    add(end);
    add_valve_points_around(end, 1);
  }
  lagrangian.find_minima(piece, [&](double p) { add_valve_points_around(p, reach); });
}

/// With losses the units' responses depend on each other, so they take turns until none moves (Gauss-Seidel).
TrackedDispatch respond(const PeriodModel& model, const Box& box, Weights weights, double price, double precision,
                        TrackedDispatch tracked) {
  const int most_sweeps = model.table.has_loss ? 40 : 1;
  std::vector<CandidateOutput> candidates;
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    bool converged = true;
    for (std::size_t i = 0; i < model.size(); ++i) {
      candidates.clear();
      list_candidates(model, tracked, i, box[i], weights, price, 1, candidates);
      const double best = std::ranges::min(candidates, {}, &CandidateOutput::value).output;
      converged = converged && std::abs(best - tracked.outputs()[i]) <= 10 * precision * (box[i].high - box[i].low);
      tracked.move(i, best);
    }
    if (converged) break;
  }
  return tracked;
}

std::vector<double> balanced_between(const PeriodModel& model, const TrackedDispatch& short_side,
                                     const TrackedDispatch& long_side) {
  const std::vector<double>& from = short_side.outputs();
  const std::vector<double>& to = long_side.outputs();
  if (short_side.surplus() >= 0) return from;
  if (long_side.surplus() <= 0) return to;
  double slope = 0;
  for (std::size_t i = 0; i < model.size(); ++i) slope += short_side.delivery(i) * (to[i] - from[i]);
  const double curvature = short_side.surplus() + slope - long_side.surplus();
  const double share =
      last_where(0.0, 1.0, [&](double t) { return short_side.surplus() + t * (slope - t * curvature) < 0; });
  std::vector<double> balanced(model.size());
  for (std::size_t i = 0; i < model.size(); ++i) {
    balanced[i] = std::clamp(from[i] + share * (to[i] - from[i]), std::min(from[i], to[i]), std::max(from[i], to[i]));
  }
  return balanced;
}

}  // namespace

void list_candidates(const PeriodModel& model, const TrackedDispatch& tracked, std::size_t i, Range limits,
                     Weights weights, double price, int reach, std::vector<CandidateOutput>& candidates) {
  const double quadratic = price * tracked.self_loss(i);
  const double linear = price * tracked.delivery(i) + 2 * quadratic * tracked.outputs()[i];
  for (const Range& range : model.ranges_of(i)) {
    for (const FuelCurve& curve : model.curves_of(i)) {
      const Range piece{std::max({range.low, curve.low, limits.low}), std::min({range.high, curve.high, limits.high})};
      if (piece.low > piece.high) continue;
      list_piece_candidates({curve, model.units[i].emission, weights, linear, quadratic}, piece, reach, candidates);
    }
  }
}

Clearing clear(const PeriodModel& model, const Box& box, Weights weights, double relative_precision) {
  const Weights slopes = typical_slopes(model);
  const double scale = weights.cost * slopes.cost + weights.emission * slopes.emission;
  const auto respond_to = [&](double price, const TrackedDispatch& from) {
    return respond(model, box, weights, price, relative_precision, from);
  };
  std::vector<double> lowest;
  for (const Range& limits : box) lowest.push_back(limits.low);

  double low = scale;
  double high = scale;
  TrackedDispatch short_side = respond_to(scale, TrackedDispatch(model, lowest));
  TrackedDispatch long_side = short_side;
  // Strides grow fourfold, to a price at which every unit is at a limit.
  constexpr int kStrides = 12;
  for (int k = 0; k <= kStrides && short_side.surplus() > 0; ++k) {
    high = low;
    long_side = short_side;
    short_side = respond_to(low -= std::ldexp(scale, 2 * k - 1), short_side);
  }
  for (int k = 0; k < kStrides && long_side.surplus() < 0; ++k) {
    low = high;
    short_side = long_side;
    long_side = respond_to(high += std::ldexp(scale, 2 * k), long_side);
  }
  while (high - low > relative_precision * (scale + std::abs(low))) {
    const double middle = 0.5 * (low + high);
    TrackedDispatch response = respond_to(middle, short_side);
    const bool is_short = response.surplus() < 0;
    (is_short ? low : high) = middle;
    (is_short ? short_side : long_side) = std::move(response);
  }
  std::vector<double> balanced = balanced_between(model, short_side, long_side);
  return {0.5 * (low + high), std::move(short_side), std::move(long_side), std::move(balanced)};
}

Weights typical_slopes(const PeriodModel& model) {
  Weights sum;
  for (std::size_t i = 0; i < model.size(); ++i) {
    const UnitRow& unit = model.units[i];
    for (const double p : {unit.low, unit.high}) {
      const FuelCurve& curve = p == unit.low ? model.curves_of(i).front() : model.curves_of(i).back();
      sum.cost += std::abs(lane::smooth_derivatives(curve, p).slope);
      sum.emission += std::abs(lane::emission_derivatives(unit.emission, p).slope);
    }
  }
  const auto mean_or_one = [&](double total) { return total > 1e-100 ? total / (2.0 * model.table.units) : 1; };
  return {mean_or_one(sum.cost), mean_or_one(sum.emission)};
}

}  // namespace gridswarm::dispatch
