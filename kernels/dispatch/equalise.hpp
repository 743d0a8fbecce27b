// One step toward equal incremental cost. Each unit's cost is replaced by a convex quadratic that holds as far as its
// next valve point, fuel edge or limit, and the prices are found at which the units' responses meet the demand and the
// emission cap. For quadratic costs without losses the step is exact; otherwise repeating it converges.
//
// At the price lambda and the emission price mu, unit i is paid y = lambda delivery_i - mu emission_slope_i for one
// more MW, and responds with
//
//   p_i + (y - clamp(y, slope_down_i, slope_up_i)) / curvature_i,   within the range in which its quadratic holds.
//
// The two slopes differ at a corner of the cost. The total response rises with lambda and is piecewise linear, so
// lambda iteration by Newton's method finds it; under a cap, an outer iteration finds mu in the same way.
#pragma once

#include "kernels/dispatch/balance.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

/// Newton's method for a rising, piecewise linear function. Where a step fails, it widens its search until it has a
/// bracket, and then bisects.
class RootSearch {
 public:
  Real x;
  Mask searching;

  LANE RootSearch(Mask wanted, Real start, double scale, double least)
      : x(start),
        searching(wanted),
        low_(-kInfinity),
        high_(kInfinity),
        reach_(scale / 16),
        least_(least),
        most_reach_(scale * 1e6) {}

  LANE void update(Real value, Real slope, Real tolerance) {
    const Mask below = value < 0.0;
    low_ = select(below, x, low_);
    high_ = select(below, high_, x);
    const Mask bracketed = high_ - low_ < kInfinity;
    const Real newton = x - value / slope;
    const Mask use_newton = newton > low_ && newton < high_ && (bracketed || abs(newton - x) < reach_);
    const Real fallback = select(bracketed, 0.5 * (low_ + high_), x + select(below, reach_, -reach_));
    const Real next = max(select(use_newton, newton, fallback), Real(least_));
    reach_ = select(use_newton || bracketed, reach_, reach_ * 4.0);
    searching = searching && abs(value) > tolerance && next != x && reach_ < most_reach_;
    x = select(searching, next, x);
  }

 private:
  Real low_;
  Real high_;
  Real reach_;
  double least_;
  double most_reach_;
};

class IncrementalCostStep {
 public:
  /// Scratch rows for each unit.
  static constexpr int kRows = 7;

  LANE IncrementalCostStep(const System& system, Column p, Column scratch) : system_(system), p_(p), rows_(scratch) {}

  /// `least_curvature` is relative to the scale of prices and the unit's range; `damping` multiplies every curvature.
  /// The lanes in `smooth` ignore the humps of fine curves.
  LANE_CPU_CALL void step(const Balance& balance, Real least_curvature, Real damping, Mask smooth) {
    const DualPrices& prices = system_.table.prices;
    build_models(balance, least_curvature, damping, smooth);
    if (system_.table.has_cap) {
      const Real headroom = system_.table.emission_cap - system_.emission(p_);
      RootSearch search(true, emission_price_, prices.emission_price_scale, 0);
      for (int round = 0; round < kMostEmissionRounds && any(search.searching); ++round) {
        emission_price_ = select(search.searching, search.x, emission_price_);
        const Response at = find_price<true>(search.searching, balance.shortfall, emission_price_);
        const Real slope =
            at.emission_by_emission_price - square(at.emission_by_price) / max(at.by_price, Real(1e-300));
        search.update(headroom - at.emission, slope,
                      kEmissionTolerance * prices.price_scale / prices.emission_price_scale);
      }
    } else {
      find_price<false>(true, balance.shortfall, emission_price_);
    }
    for (int i = 0; i < system_.count; ++i) {
      const Column model = model_of(i);
      const Real wanted = wanted_output(i, price_ * model[kDelivery] - emission_price_ * model[kEmissionSlope]);
      p_.set(i, clamp(wanted, model[kLow], model[kHigh]));
    }
  }

 private:
  enum { kSlopeDown, kSlopeUp, kInverseCurvature, kLow, kHigh, kDelivery, kEmissionSlope };
  // The slowest lane holds up the rest, and a trial that needs more rounds is rarely a good one.
  static constexpr int kMostPriceRounds = 20;
  static constexpr int kMostEmissionRounds = 12;
  /// In MW, or for the emission what that much power is worth. A slack unit closes what is left.
  static constexpr double kPowerTolerance = 1e-7;
  static constexpr double kEmissionTolerance = 1e-6;
  /// A share of the unit's size: this far beside an output, rounding cannot put it on the wrong side of a corner.
  static constexpr double kBesideCorner = 1e-11;
  /// A share of the typical price: slopes that differ by less have no corner between them.
  static constexpr double kSameSlope = 1e-6;

  /// The changes in delivered power and in emission, and their sensitivities to the prices.
  struct Response {
    Real power = 0.0;
    Real by_price = 0.0;
    Real emission = 0.0;
    Real emission_by_price = 0.0;
    Real emission_by_emission_price = 0.0;
  };

  /// The cost just to one side of an output, and how far that formula holds.
  struct Side {
    Real slope = 0.0;
    Real curvature = 0.0;
    Real end = 0.0;
  };

  [[nodiscard]] LANE Column model_of(int i) const { return rows_.from(i * kRows); }

  template <bool kUp>
  [[nodiscard]] LANE Side side(int i, Real p, Mask smooth) const {
    const double offset = kBesideCorner * (abs(system_.units[i].low) + abs(system_.units[i].high));
    const Real beside = kUp ? p + offset : p - offset;
    Side found;
    system_.for_curves_at(i, beside, [&](const FuelCurve& curve, Mask here) {
      Derivatives<Real> cost = cost_derivatives(curve, beside);
      Real end = kUp ? curve.high : curve.low;
      if (curve.has_valves) {
        const Real next = valve_point(curve, floor(humps_at(curve, beside)) + (kUp ? 1.0 : 0.0));
        const Mask ignores_humps = smooth && curve.fine;
        const Derivatives<Real> envelope = smooth_derivatives(curve, beside);
        end = select(ignores_humps, end, kUp ? min(next, end) : max(next, end));
        cost = {select(ignores_humps, envelope.slope, cost.slope),
                select(ignores_humps, envelope.curvature, cost.curvature)};
      }
      if (kUp ? curve.dearer_at_low : curve.dearer_at_high) {
        end = select(kUp ? p < curve.from : p >= curve.high, Real(kUp ? curve.low : curve.high), end);
      }
      found = {select(here, cost.slope, found.slope), select(here, cost.curvature, found.curvature),
               select(here, end, found.end)};
    });
    return found;
  }

  LANE void build_models(const Balance& balance, Real least_curvature, Real damping, Mask smooth) {
    const DualPrices& prices = system_.table.prices;
    Real flattest = 0.0;
    price_ = prices.price;
    for (int i = 0; i < system_.count; ++i) {
      const UnitRow& unit = system_.units[i];
      const Real p = p_[i];
      const OutputRange range = system_.range_at(i, p);
      const Side down = side<false>(i, p, smooth);
      const Side up = side<true>(i, p, smooth);
      const Real low = clamp(down.end, range.low, p);
      const Real high = clamp(up.end, p, range.high);
      // A side with no room takes the slope of the other. At a concave fuel edge, the unit may only rise.
      const Real slope_up = select(high > p, up.slope, down.slope);
      const Real slope_down = select(low < p, min(down.slope, slope_up), slope_up);

      Real curvature = max(down.curvature, up.curvature);
      Real emission_slope = 0.0;
      if (system_.table.has_loss) curvature += 2 * prices.price * system_.loss_row(i)[i];
      if (system_.table.has_cap) {
        const Derivatives<Real> emission = emission_derivatives(unit.emission, p);
        emission_slope = emission.slope;
        curvature = fma(prices.emission_price, emission.curvature, curvature);
      }
      const Real floor_curvature = least_curvature * (prices.price_scale / max(unit.high - unit.low, 1e-9));
      const Real inverse_curvature = 1.0 / (damping * max(curvature, floor_curvature));

      const Column model = model_of(i);
      const Real delivery = balance.delivery(i);
      model.set(kSlopeDown, slope_down);
      model.set(kSlopeUp, slope_up);
      model.set(kInverseCurvature, inverse_curvature);
      model.set(kLow, low);
      model.set(kHigh, high);
      model.set(kDelivery, delivery);
      model.set(kEmissionSlope, emission_slope);

      // The search starts from the incremental cost of the free unit with the flattest curve.
      const Mask free = low < p && p < high && slope_up - slope_down < kSameSlope * prices.price_scale;
      const Mask sets_price = free && inverse_curvature > flattest && delivery > 0.1;
      flattest = select(sets_price, inverse_curvature, flattest);
      price_ = select(sets_price, fma(emission_price_, emission_slope, slope_up) / delivery, price_);
    }
  }

  [[nodiscard]] LANE Real wanted_output(int i, Real payment) const {
    const Column model = model_of(i);
    return fma(payment - clamp(payment, model[kSlopeDown], model[kSlopeUp]), model[kInverseCurvature], p_[i]);
  }

  template <bool kCapped>
  [[nodiscard]] LANE Response respond(Real price, Real emission_price) const {
    Response sum;
    for (int i = 0; i < system_.count; ++i) {
      const Column model = model_of(i);
      const Real delivery = model[kDelivery];
      const Real emission_slope = kCapped ? model[kEmissionSlope] : Real(0.0);
      const Real payment = kCapped ? price * delivery - emission_price * emission_slope : price * delivery;
      const Real wanted = wanted_output(i, payment);
      const Real output = clamp(wanted, model[kLow], model[kHigh]);
      const Real change = output - p_[i];
      const Real inverse_curvature = select(output == wanted && change != 0.0, model[kInverseCurvature], Real(0.0));
      sum.power = fma(delivery, change, sum.power);
      sum.by_price = fma(delivery * delivery, inverse_curvature, sum.by_price);
      if constexpr (kCapped) {
        sum.emission = fma(emission_slope, change, sum.emission);
        sum.emission_by_price = fma(emission_slope * delivery, inverse_curvature, sum.emission_by_price);
        sum.emission_by_emission_price = fma(square(emission_slope), inverse_curvature, sum.emission_by_emission_price);
      }
    }
    return sum;
  }

  /// Sets the price at which the units make up the shortfall.
  template <bool kCapped>
  LANE Response find_price(Mask lanes, Real shortfall, Real emission_price) {
    RootSearch search(lanes, price_, system_.table.prices.price_scale, -kInfinity);
    Response at;
    for (int round = 0; any(search.searching); ++round) {
      at = respond<kCapped>(search.x, emission_price);
      if (round == kMostPriceRounds) break;
      search.update(at.power - shortfall, at.by_price, kPowerTolerance);
    }
    price_ = search.x;
    return at;
  }

  const System& system_;
  Column p_;
  Column rows_;
  Real price_ = 0.0;
  Real emission_price_ = system_.table.prices.emission_price;
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
