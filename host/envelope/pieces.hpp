// A unit's cost and emission, cut into pieces on each of which a cubic lies below them, and the least value of a
// priced unit over its pieces.
//
// The cubic matches the value and the slope at both ends. It errs by f''''(x) (P - a)^2 (P - b)^2 / 24 for some x in
// the piece, and the fourth derivative is zero for the polynomial and not negative for one hump of the ripple.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "host/case/plain.hpp"

namespace gridswarm::envelope {

/// One fuel of one unit.
struct SupplierCurve {
  CostCurve cost;                      ///< Amplitude and frequency are both positive, or both zero.
  double origin = 0;                   ///< Valve point 0.
  const Emission* emission = nullptr;  ///< Null unless the total is capped.

  [[nodiscard]] bool rippled() const { return cost.valve_amplitude > 0; }
  [[nodiscard]] double valve_point(std::int64_t number) const;
  /// The number of the last valve point at or below `p`.
  [[nodiscard]] std::int64_t hump_at(double p) const;
};

struct PieceEnd {
  double p = 0;
  double cost = 0;
  double cost_slope = 0;
  double emission = 0;
  double emission_slope = 0;
};

/// A piece lies within one hump, or runs from valve point to valve point over several and leaves their ripple out.
struct Piece {
  PieceEnd low;
  PieceEnd high;
  const SupplierCurve* curve = nullptr;
  std::int64_t first_hump = 0;
  std::int64_t last_hump = 0;
};

/// `unit_cost` and `unit_emission` with the same bits on every machine, for what steers a search.
double portable_cost(const Unit& unit, double p);
double portable_emission(const Unit& unit, double p);

/// Covers `range`. Up to `most_humps` whole humps get a piece each, which is only a matter of speed.
void append_pieces(const SupplierCurve& curve, cases::Interval range, int most_humps, std::vector<Piece>& pieces);
/// Appends what lies within `box`.
void clip_pieces(std::span<const Piece> pieces, cases::Interval box, std::vector<Piece>& clipped);

/// The priced unit is cost(P) + emission * emission(P) + linear * P + square * (P - centre)^2.
struct SupplierPrices {
  double emission = 0;  ///< Not negative.
  double linear = 0;
  double square = 0;
  double centre = 0;

  [[nodiscard]] double value(double p, double cost, double emitted) const {
    return cost + emission * emitted + linear * p + square * (p - centre) * (p - centre);
  }
  [[nodiscard]] double slope(const PieceEnd& end) const {
    return end.cost_slope + emission * end.emission_slope + linear + 2 * square * (end.p - centre);
  }
  bool operator==(const SupplierPrices&) const = default;
};

struct SupplierMinimum {
  double p = 0;
  double cost = 0;
  double emission = 0;
  double slack = 0;  ///< No output is priced more than this below `p`.
};

/// The global minimum, with a slack of about `tolerance` at most. Adds the work done to `steps`.
SupplierMinimum minimise(std::span<const Piece> pieces, const SupplierPrices& prices, double tolerance,
                         std::int64_t& steps);

}  // namespace gridswarm::envelope
