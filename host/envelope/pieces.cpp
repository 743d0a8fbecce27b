#include "host/envelope/pieces.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "host/numerics/elementary.hpp"

namespace gridswarm::envelope {
namespace {

bool has_exponential(const SupplierCurve& curve) {
  return curve.emission != nullptr && curve.emission->exp_amplitude != 0;
}

PieceEnd smooth_end(const SupplierCurve& curve, double p) {
  const CostCurve& c = curve.cost;
  PieceEnd end{p, c.c0 + p * (c.c1 + p * (c.c2 + p * c.c3)), c.c1 + p * (2 * c.c2 + 3 * p * c.c3)};
  if (const Emission* e = curve.emission) {
    const double exponential = has_exponential(curve) ? e->exp_amplitude * numerics::exp(e->exp_rate * p) : 0;
    end.emission = e->e0 + p * (e->e1 + p * e->e2) + exponential;
    end.emission_slope = e->e1 + 2 * p * e->e2 + e->exp_rate * exponential;
  }
  return end;
}

PieceEnd end_in_hump(const SupplierCurve& curve, std::int64_t hump, double p) {
  PieceEnd end = smooth_end(curve, p);
  if (!curve.rippled()) return end;
  const CostCurve& c = curve.cost;
  const double start = curve.valve_point(hump);
  if (p <= start || p >= curve.valve_point(hump + 1)) {
    end.cost_slope += (p <= start ? 1 : -1) * c.valve_amplitude * c.valve_frequency;
    return end;
  }
  const double angle = c.valve_frequency * (p - start);
  end.cost += c.valve_amplitude * numerics::sin(angle);
  end.cost_slope += c.valve_amplitude * c.valve_frequency * numerics::cos(angle);
  return end;
}

Piece within_hump(const SupplierCurve& curve, std::int64_t hump, double low, double high) {
  return {end_in_hump(curve, hump, low), end_in_hump(curve, hump, high), &curve, hump, hump};
}

Piece whole_humps(const SupplierCurve& curve, std::int64_t first, std::int64_t last) {
  const double low = curve.valve_point(first);
  const double high = curve.valve_point(last + 1);
  if (first == last) return within_hump(curve, first, low, high);
  return {smooth_end(curve, low), smooth_end(curve, high), &curve, first, last};
}

/// A negative exponential has a negative fourth derivative. Lowering both inner control points by this much lowers the
/// cubic by more than its error.
double emission_lowering(const Piece& piece) {
  const Emission* e = piece.curve->emission;
  if (e == nullptr || e->exp_amplitude >= 0) return 0;
  const double reach = e->exp_rate * (piece.high.p - piece.low.p);
  const double peak =
      -e->exp_amplitude * numerics::exp(std::max(e->exp_rate * piece.low.p, e->exp_rate * piece.high.p));
  return peak * reach * reach * reach * reach / 288;
}

/// Where the cubic with these Bernstein coefficients has a local minimum; outside (0, 1) or NaN if it has none there.
/// Its derivative is 3 (slope + 2 second_difference t + third_difference t^2).
double local_minimum(double b0, double b1, double b2, double b3) {
  const double slope = b1 - b0;
  const double second_difference = (b2 - b1) - slope;
  const double third_difference = (b3 - b2) - (b2 - b1) - second_difference;
  const double discriminant = second_difference * second_difference - third_difference * slope;
  if (discriminant < 0) return -1;
  const double root = std::sqrt(discriminant);
  return second_difference > 0 ? -slope / (second_difference + root) : (root - second_difference) / third_difference;
}

/// Branch and bound in one dimension.
class Minimiser {
 public:
  Minimiser(const SupplierPrices& prices, double tolerance) : prices_(prices), tolerance_(tolerance) {}

  SupplierMinimum over(std::span<const Piece> pieces, std::int64_t& steps) {
    for (const Piece& piece : pieces) {
      offer(piece.low);
      offer(piece.high);
    }
    for (const Piece& piece : pieces) search(piece, 0);
    best_.slack = std::max(0.0, least_ - lowest_open_bound_);
    steps += static_cast<std::int64_t>(pieces.size()) + 8 * splits_;
    return best_;
  }

 private:
  static constexpr int kDeepest = 48;
  static constexpr int kMostSplits = 4096;

  [[nodiscard]] double value(const PieceEnd& end) const { return prices_.value(end.p, end.cost, end.emission); }

  void offer(const PieceEnd& end) {
    if (const double priced = value(end); priced < least_) {
      least_ = priced;
      best_ = {end.p, end.cost, end.emission};
    }
  }

  /// Both ends have been offered.
  void search(const Piece& piece, int depth) {
    const double width = piece.high.p - piece.low.p;
    const double lowering = prices_.emission > 0 ? prices_.emission * emission_lowering(piece) : 0;
    // The Bernstein coefficients of the cubic. It lies above the least of them.
    const double b0 = value(piece.low);
    const double b3 = value(piece.high);
    const double b1 = b0 + width * (1.0 / 3) * prices_.slope(piece.low) - lowering;
    const double b2 = b3 - width * (1.0 / 3) * prices_.slope(piece.high) - lowering;
    if (std::min(b1, b2) >= least_) return;
    const double t = local_minimum(b0, b1, b2, b3);
    if (!(t > 0 && t < 1)) return;
    const double s = 1 - t;
    const double lowest = b0 + t * (3 * s * (s * (b1 - b0) + t * (b2 - b0)) + t * t * (b3 - b0));
    if (lowest >= least_) return;
    const SupplierCurve& curve = *piece.curve;
    const double p = std::min(piece.low.p + t * width, piece.high.p);
    if (!curve.rippled() && !(prices_.emission > 0 && has_exponential(curve))) {
      offer(smooth_end(curve, p));
      lowest_open_bound_ = std::min(lowest_open_bound_, lowest);
    } else if (lowest >= least_ - tolerance_ || depth == kDeepest || splits_ >= kMostSplits) {
      lowest_open_bound_ = std::min(lowest_open_bound_, lowest);
    } else {
      split(piece, p, depth + 1);
    }
  }

  void split(const Piece& piece, double p, int depth) {
    ++splits_;
    const SupplierCurve& curve = *piece.curve;
    if (piece.first_hump == piece.last_hump) {
      const PieceEnd middle = end_in_hump(curve, piece.first_hump, p);
      offer(middle);
      search({piece.low, middle, &curve, piece.first_hump, piece.first_hump}, depth);
      search({middle, piece.high, &curve, piece.first_hump, piece.first_hump}, depth);
      return;
    }
    const std::int64_t hump = std::clamp(curve.hump_at(p), piece.first_hump, piece.last_hump);
    const Piece middle = whole_humps(curve, hump, hump);
    offer(middle.low);
    offer(middle.high);
    search(middle, depth);
    if (hump > piece.first_hump) search(whole_humps(curve, piece.first_hump, hump - 1), depth);
    if (hump < piece.last_hump) search(whole_humps(curve, hump + 1, piece.last_hump), depth);
  }

  const SupplierPrices prices_;
  double tolerance_;
  SupplierMinimum best_;
  double least_ = limits::kInfinity;
  double lowest_open_bound_ = limits::kInfinity;  ///< The lowest bound of the pieces that were not searched to the end.
  std::int64_t splits_ = 0;
};

}  // namespace

double SupplierCurve::valve_point(std::int64_t number) const {
  return origin + static_cast<double>(number) * std::numbers::pi / cost.valve_frequency;
}

std::int64_t SupplierCurve::hump_at(double p) const {
  auto hump = static_cast<std::int64_t>(std::floor((p - origin) * cost.valve_frequency / std::numbers::pi));
  if (valve_point(hump) > p) --hump;
  if (valve_point(hump + 1) <= p) ++hump;
  return hump;
}

double portable_cost(const Unit& unit, double p) {
  const auto cost_on = [p](const CostCurve& c, double origin) {
    const double ripple =
        c.valve_amplitude == 0 ? 0 : c.valve_amplitude * numerics::sin(c.valve_frequency * (origin - p));
    return c.c0 + p * (c.c1 + p * (c.c2 + p * c.c3)) + std::abs(ripple);
  };
  if (unit.fuels.empty()) return cost_on(unit.cost, unit.p_min);
  const double inside = std::clamp(p, unit.p_min, unit.p_max);
  double cheapest = limits::kInfinity;
  for (const Fuel& fuel : unit.fuels) {
    if (fuel.p_min <= inside && inside <= fuel.p_max) cheapest = std::min(cheapest, cost_on(fuel.cost, fuel.p_min));
  }
  return cheapest;
}

double portable_emission(const Unit& unit, double p) {
  return unit.emission ? smooth_end({.emission = &*unit.emission}, p).emission : 0;
}

void append_pieces(const SupplierCurve& curve, cases::Interval range, int most_humps, std::vector<Piece>& pieces) {
  const std::int64_t first = curve.rippled() ? curve.hump_at(range.low) : 0;
  const std::int64_t last = curve.rippled() ? curve.hump_at(range.high) : 0;
  if (first == last) {
    pieces.push_back(within_hump(curve, first, range.low, range.high));
    return;
  }
  pieces.push_back(within_hump(curve, first, range.low, curve.valve_point(first + 1)));
  if (last - first - 1 > most_humps) {
    pieces.push_back(whole_humps(curve, first + 1, last - 1));
  } else {
    for (std::int64_t hump = first + 1; hump < last; ++hump) pieces.push_back(whole_humps(curve, hump, hump));
  }
  pieces.push_back(within_hump(curve, last, curve.valve_point(last), range.high));
}

void clip_pieces(std::span<const Piece> pieces, cases::Interval box, std::vector<Piece>& clipped) {
  for (const Piece& piece : pieces) {
    const cases::Interval part{std::max(piece.low.p, box.low), std::min(piece.high.p, box.high)};
    if (part.low > part.high) continue;
    if (part.low == piece.low.p && part.high == piece.high.p) {
      clipped.push_back(piece);
    } else if (piece.first_hump == piece.last_hump) {
      clipped.push_back(within_hump(*piece.curve, piece.first_hump, part.low, part.high));
    } else {
      append_pieces(*piece.curve, part, 0, clipped);
    }
  }
}

SupplierMinimum minimise(std::span<const Piece> pieces, const SupplierPrices& prices, double tolerance,
                         std::int64_t& steps) {
  return Minimiser(prices, tolerance).over(pieces, steps);
}

}  // namespace gridswarm::envelope
